package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Lender;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * The PLV that independent signals exceed in 5% of windows. Over N rows their mean squared PLV is
 * the sum of (1 - |k|/N)·Rb(k)·conj(Ra(k)) / N over the lags k, where R is a lead's phasor
 * autocorrelation. This keeps a running R for each lead, at every stride-th lag.
 */
final class ChanceLevel {
  private static final int TABLE_STEPS = 1024;

  /** The level for each root mean square PLV. */
  private static final float[] LEVELS = new float[TABLE_STEPS + 2];

  /** R forgets over this many windows, and over no fewer strides than the next constant. */
  private static final int MEMORY_WINDOWS = 3;

  private static final int LEAST_MEMORY = 32;

  /** After so many memories, a sum has reached its full weight. */
  private static final int MEMORIES_TO_FILL = 12;

  private static final Scratch WEIGHTED = new Scratch();

  static {
    // The limit of coherence for n = 1/v independent segments is 1 - 0.05^(1/(n-1)), which is
    // Rayleigh's for large n. Unit phasors lock more often when n is 2 to 4; the power 1.1 is
    // fitted to that.
    Arrays.fill(LEVELS, 1);
    for (int i = 0; i < TABLE_STEPS; i++) {
      double v = (double) i * i / TABLE_STEPS / TABLE_STEPS;
      LEVELS[i] = (float) Math.sqrt(1 - Math.pow(0.05, v / Math.pow(1 - v, 1.1)));
    }
  }

  private final int leads;
  private final int stride;
  private final int lags;
  private final float decay;

  /** One over the total weight of a sum with so many products. */
  private final float[] shares;

  /** A ring of the latest phasors, and the decaying sums for each lag: real, imaginary in turn. */
  private final float[] past;

  private final float[] sums;
  private final float[] newest;
  private final Lender lender = new Lender();

  /** How many phasors each lead has had since its last NaN. */
  private long[] ages;

  private int slot;

  ChanceLevel(int leads, int stride, int lags) {
    this.leads = leads;
    this.stride = stride;
    this.lags = lags;
    int memory = Math.max(LEAST_MEMORY, MEMORY_WINDOWS * lags);
    decay = 1 - 1f / memory;
    shares = new float[MEMORIES_TO_FILL * memory];
    double weight = 0;
    for (int products = 1; products < shares.length; products++) {
      weight = weight * decay + 1;
      shares[products] = (float) (1 / weight);
    }
    past = new float[2 * lags * leads];
    sums = new float[2 * lags * leads];
    newest = new float[2 * leads];
    ages = new long[leads];
  }

  /** Learns from consecutive rows, of which the first has this index. */
  void add(Phasors rows, long firstRow) {
    lender.recall();
    int width = Kernels.width(leads);
    for (int n = Math.floorMod(-firstRow, stride); n < rows.count(); n += stride) {
      for (int c = 0, at = rows.at() + 2 * n * width; c < leads; c++) {
        take(c, rows.values()[at + c], rows.values()[at + width + c]);
      }
      correlate();
    }
  }

  private void take(int lead, float re, float im) {
    boolean missing = Float.isNaN(re + im);
    for (int i = 2 * lead; missing && ages[lead] > 0 && i < sums.length; i += 2 * leads) {
      Arrays.fill(sums, i, i + 2, 0);
      Arrays.fill(past, i, i + 2, 0);
    }
    ages[lead] = missing ? 0 : ages[lead] + 1;
    newest[2 * lead] = missing ? 0 : re;
    newest[2 * lead + 1] = missing ? 0 : im;
  }

  private void correlate() {
    int row = newest.length;
    for (int k = 0; k < lags; k++) {
      int earlier = (slot + k) % lags * row;
      for (int i = 0, at = k * row; i < row; i += 2) {
        float re = past[earlier + i];
        float im = past[earlier + i + 1];
        sums[at + i] = decay * sums[at + i] + (newest[i] * re + newest[i + 1] * im);
        sums[at + i + 1] = decay * sums[at + i + 1] + (newest[i + 1] * re - newest[i] * im);
      }
    }
    slot = (slot + lags - 1) % lags;
    System.arraycopy(newest, 0, past, slot * row, row);
  }

  /** Each pair's level for a window of so many rows. */
  float[] levels(Pairs pairs, int windowRows) {
    int within = (windowRows - 1) / stride;
    double share = (double) stride / windowRows;
    // Lag 0 takes what the others leave of 1, so that two steady tones of one frequency get 1.
    float lagZero = (float) (1 - share * within * (2 - share * (within + 1)));
    float[] products = Gram.means(weighted(Math.max(1, Math.min(lags, within)), share), pairs);
    float[] levels = new float[pairs.count()];
    float least = lagZero / 4;
    for (int i = 0; i < levels.length; i++) {
      float v = lagZero + products[i];
      float position = TABLE_STEPS * (float) Math.sqrt(v < least ? least : v > 1 ? 1 : v);
      int below = (int) position;
      levels[i] = LEVELS[below] + (position - below) * (LEVELS[below + 1] - LEVELS[below]);
    }
    return levels;
  }

  /** R times the root of each lag's weight, so that the mean of their products is the sum. */
  private Phasors weighted(int count, double share) {
    int width = Kernels.width(leads);
    float[] values = WEIGHTED.zeroed(2 * count * width);
    for (int k = 0; k < count; k++) {
      float root = (float) Math.sqrt(count * 2 * share * Math.max(0, 1 - (k + 1) * share));
      for (int c = 0; c < leads; c++) {
        float scale =
            root * shares[(int) Math.max(0, Math.min(ages[c] - k - 1, shares.length - 1))];
        values[2 * k * width + c] = scale * sums[2 * (k * leads + c)];
        values[(2 * k + 1) * width + c] = scale * sums[2 * (k * leads + c) + 1];
      }
    }
    return new Phasors(values, 0, count, leads);
  }

  void clear() {
    lender.recall();
    Arrays.fill(past, 0);
    Arrays.fill(sums, 0);
    Arrays.fill(ages, 0);
    slot = 0;
  }

  void save(StateWriter out) {
    out.putInt(slot);
    out.putLongs(ages);
    lender.lend(out, past, past.length);
    lender.lend(out, sums, sums.length);
  }

  void restore(StateReader in) {
    slot = in.getInt();
    ages = in.getLongs();
    in.getFloats(past);
    in.getFloats(sums);
  }
}

package dev.phaselock.dsp.leads;

import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.List;

/** Derives leads from channels: a channel less the reference, or one channel less another. */
public final class Montage {
  private static final Scratch DERIVED = new Scratch();

  /**
   * A channel less the channel {@code minus}, or less the reference if that is {@link #REFERENCE}.
   */
  public record Lead(int channel, int minus) {
    public static final int REFERENCE = -1;
  }

  /**
   * The leads and their reference.
   *
   * @param reference the channels whose mean is the reference; none for the amplifier's own
   * @param tolerant whether the mean goes on without channels that have no value. Otherwise the
   *     reference, and every lead that uses it, has none either.
   */
  public record Design(int channels, List<Lead> leads, List<Integer> reference, boolean tolerant) {}

  private final int[] plus;
  private final int[] minus;
  private final int[] reference;
  private final boolean tolerant;
  private final float[] previous;
  private double levelUv;

  public Montage(Design design) {
    plus = design.leads().stream().mapToInt(Lead::channel).toArray();
    minus = design.leads().stream().mapToInt(Lead::minus).toArray();
    reference = design.reference().stream().mapToInt(Integer::intValue).toArray();
    tolerant = design.tolerant();
    previous = new float[design.channels()];
    endSegment();
  }

  /** The leads of the samples that follow the previous ones, lent until this thread's next call. */
  public Samples apply(Samples samples) {
    float[] in = samples.values();
    float[] out = DERIVED.atLeast(samples.count() * plus.length);
    for (int n = 0, row = samples.offset(); n < samples.count(); n++, row += samples.leads()) {
      double common = reference.length == 0 ? 0 : reference(in, row);
      for (int lead = 0; lead < plus.length; lead++) {
        double less = minus[lead] == Lead.REFERENCE ? common : in[row + minus[lead]];
        out[n * plus.length + lead] = (float) (in[row + plus[lead]] - less);
      }
    }
    return new Samples(
        samples.firstSample(), samples.count(), plus.length, out, 0, samples.complete());
  }

  /**
   * Channels differ by millivolts of offset, so the mean would jump whenever one leaves or joins
   * it, and ring in every lead. The level takes up that jump.
   */
  private double reference(float[] in, int row) {
    double sum = 0;
    int present = 0;
    boolean changed = false;
    for (int channel : reference) {
      boolean missing = Float.isNaN(in[row + channel]);
      sum += missing ? 0 : in[row + channel];
      present += missing ? 0 : 1;
      changed |= missing != Float.isNaN(previous[channel]);
    }
    if (!tolerant) {
      return present == reference.length ? sum / present : Double.NaN;
    }
    double mean = sum / present;
    if (changed) {
      double continued = continuedMean(in, row);
      levelUv = Double.isNaN(continued) ? 0 : levelUv + continued - mean;
    }
    System.arraycopy(in, row, previous, 0, previous.length);
    return mean + levelUv;
  }

  /** The previous mean, moved as the channels that have a value in both samples have moved. */
  private double continuedMean(float[] in, int row) {
    double before = 0;
    double moved = 0;
    int counted = 0;
    int staying = 0;
    for (int channel : reference) {
      if (!Float.isNaN(previous[channel])) {
        before += previous[channel];
        counted++;
        if (!Float.isNaN(in[row + channel])) {
          moved += (double) in[row + channel] - previous[channel];
          staying++;
        }
      }
    }
    return before / counted + moved / staying;
  }

  public void endSegment() {
    Arrays.fill(previous, Float.NaN);
    levelUv = 0;
  }

  public void save(StateWriter out) {
    out.putFloats(previous);
    out.putDouble(levelUv);
  }

  public void restore(StateReader in) {
    in.getFloats(previous);
    levelUv = in.getDouble();
  }
}

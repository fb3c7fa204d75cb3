package dev.phaselock.dsp.comb;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/** Runs one comb over several leads. A lead starts afresh, on its own, after each run of NaN. */
public final class Comb {
  private static final long MAX_HISTORY = 1 << 24;
  private static final long NOT_RUNNING = Long.MAX_VALUE;

  private final CombDesign design;
  private final int leads;
  private final int rows;

  /** Past outputs, with sample n in row n modulo {@link #rows}. Offsets need doubles here. */
  private double[] history;

  private long[] settledFrom;

  /** Throws {@link IllegalArgumentException} if one cycle of so many leads is too large to keep. */
  public Comb(CombDesign design, int leads) {
    if (design.maxDelay() > MAX_HISTORY / leads) {
      throw new IllegalArgumentException(
          "one cycle needs more than the limit of 128 MiB; raise the frequency");
    }
    this.design = design;
    this.leads = leads;
    rows = (int) design.maxDelay() + 1;
    history = new double[rows * leads];
    settledFrom = new long[leads];
    Arrays.fill(settledFrom, NOT_RUNNING);
  }

  /**
   * Filters the samples that follow the previous ones into the arrays, laid out alike from {@code
   * at}.
   */
  public void filter(Samples samples, float[] valuesUv, boolean[] settled, int at) {
    double feedback = design.feedback();
    long n = samples.firstSample();
    for (long cycle = design.cycleOf(n); n < samples.endSample(); cycle++) {
      long end = design.cycleEnd(cycle);
      long delay = end - design.cycleEnd(cycle - 1);
      for (; n < Math.min(end, samples.endSample()); n++, at += leads) {
        int in = samples.position(n);
        int now = Math.floorMod(n, rows) * leads;
        int past = Math.floorMod(n - delay, rows) * leads;
        for (int c = 0; c < leads; c++) {
          float x = samples.values()[in + c];
          if (Float.isNaN(x)) {
            settledFrom[c] = NOT_RUNNING;
          } else if (settledFrom[c] == NOT_RUNNING) {
            prime(c, n, x);
          }
          double y = (1 - feedback) * x + feedback * history[past + c];
          history[now + c] = y;
          valuesUv[at + c] = (float) y;
          settled[at + c] = n >= settledFrom[c];
        }
      }
    }
  }

  public void endSegment() {
    Arrays.fill(settledFrom, NOT_RUNNING);
  }

  public void save(StateWriter out) {
    out.putDoubles(history);
    out.putLongs(settledFrom);
  }

  public void restore(StateReader in) {
    history = in.getDoubles();
    settledFrom = in.getLongs();
  }

  /** Pretends that the output has always been this value, so that an offset makes no step. */
  private void prime(int lead, long sample, float value) {
    for (int row = 0; row < rows; row++) {
      history[row * leads + lead] = value;
    }
    settledFrom[lead] = sample + design.settlingSamples();
  }
}

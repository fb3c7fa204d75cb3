package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/** Runs every member over one block, and averages them. */
final class Ensemble {
  private static final float[] NONE = {};
  private static final Scratch SUMS = new Scratch();
  private static final Scratch PHASORS = new Scratch();
  private static final Scratch AMPLITUDES = new Scratch();
  private static final Scratch RELIABILITY = new Scratch();
  private static final Scratch FREQUENCIES = new Scratch();
  private static final Scratch TURNS = new Scratch();

  /** The means of some rows, laid out as in {@link AnalyticRows} and lent until the next call. */
  record Means(float[] phasors, float[] amplitudeUv, float[] reliability, float[] frequencyHz) {}

  private final AnalyticDesign design;
  private final int width;
  private final int stride;
  private final boolean withFrequency;
  private final BandFilter.Members members;

  Ensemble(AnalyticDesign design, int width, boolean withFrequency) {
    this.design = design;
    this.width = width;
    this.stride = 2 * width;
    this.withFrequency = withFrequency;
    members = design.filter.members(width);
  }

  /** Filters a block as {@link BandFilter.Members#run} does. */
  Means run(float[] baseband, int skipped, int count) {
    float[] sums = SUMS.zeroed(count * stride);
    float[] amplitudes = AMPLITUDES.zeroed(count * width);
    float[] frequencies = withFrequency ? FREQUENCIES.zeroed((count + 1) * width) : NONE;
    members.run(
        baseband,
        skipped,
        count,
        (filtered, from, gain) -> {
          Kernels.BEST.addDirections(filtered, from * stride, count, width, gain, sums, amplitudes);
          if (withFrequency) {
            addTurns(filtered, from - 1, count + 1, gain, frequencies);
          }
        });
    return means(sums, amplitudes, frequencies, count);
  }

  /**
   * Adds the degrees by which the member's phase turns from each of {@code count} rows to the next.
   */
  private void addTurns(float[] filtered, int from, int count, float gain, float[] turnsDeg) {
    int size = count * width;
    float[] turns = TURNS.atLeast(2 * size);
    for (int n = 0; n < count; n++) {
      for (int c = 0, i = (from + n) * stride; c < width; c++, i++) {
        float re = filtered[i] * gain;
        float im = filtered[i + width] * gain;
        turns[n * width + c] = filtered[i + stride] * re + filtered[i + stride + width] * im;
        turns[size + n * width + c] = filtered[i + stride + width] * re - filtered[i + stride] * im;
      }
    }
    Kernels.BEST.toPolar(turns, 0, size, size);
    for (int i = 0; i < size; i++) {
      turnsDeg[i] += turns[i];
    }
  }

  private Means means(float[] sums, float[] amplitudes, float[] frequencies, int count) {
    float share = 1f / design.filter.size();
    float[] phasors = PHASORS.zeroed(count * stride);
    float[] reliability = RELIABILITY.zeroed(count * width);
    Kernels.BEST.addDirections(sums, 0, count, width, share, phasors, reliability);
    for (int i = 0; i < count * width; i++) {
      amplitudes[i] *= share;
      reliability[i] = Math.min(reliability[i], 1);
    }
    if (withFrequency) {
      // The turns before and after a row, together, make a central difference.
      double hertzPerDegree = share * design.rateHz() / design.step() / 360 / 2;
      for (int i = 0; i < count * width; i++) {
        frequencies[i] =
            (float)
                (design.band().centerHz()
                    + hertzPerDegree * (frequencies[i] + frequencies[i + width]));
      }
    }
    return new Means(phasors, amplitudes, reliability, frequencies);
  }

  void reset() {
    members.reset();
  }

  void save(StateWriter out) {
    members.save(out);
  }

  void restore(StateReader in) {
    members.restore(in);
  }
}

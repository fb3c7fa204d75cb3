package dev.phaselock.dsp.epochs;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.phase.FullyTraversedDft;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The windows of a trial at one sampling rate: one for each frequency and latency. Any number of
 * recordings may share it.
 */
public final class EpochDesign {
  private static final long MAX_WEIGHTS = 1 << 22;

  /**
   * The settings.
   *
   * @param cycles how many cycles of its frequency a window lasts
   * @param latencies the windows' centres, counted from the marker, in rising order
   */
  public record Spec(List<Double> frequenciesHz, double cycles, List<Duration> latencies) {}

  private final Spec spec;
  private final long[] centres;
  private final int[] halves;
  private final int longestHalf;
  private final List<Kernels.Weights> weights = new ArrayList<>();

  /**
   * Throws {@link IllegalArgumentException} with the reason if the settings do not fit the rate.
   */
  public EpochDesign(Spec spec, double rateHz) {
    this.spec = spec;
    centres =
        spec.latencies().stream().mapToLong(time -> SampleClock.samples(time, rateHz)).toArray();
    if (spec.frequenciesHz().stream().mapToDouble(hertz -> spec.cycles() / hertz * rateHz).sum()
        > MAX_WEIGHTS) {
      throw new IllegalArgumentException(
          "its windows together are above the limit of "
              + MAX_WEIGHTS
              + " samples; lower cycles, or name fewer low frequencies");
    }
    halves = new int[spec.frequenciesHz().size()];
    for (int f = 0; f < halves.length; f++) {
      double hertz = spec.frequenciesHz().get(f);
      int order = (int) Math.round(spec.cycles() / hertz * rateHz / 2);
      if (order < 2) {
        throw new IllegalArgumentException("a window holds fewer than 3 samples; raise cycles");
      }
      halves[f] = order - 1;
      weights.add(interleaved(new FullyTraversedDft(order, true).weights(hertz, rateHz)));
    }
    longestHalf = Arrays.stream(halves).max().orElseThrow();
  }

  private static Kernels.Weights interleaved(Complex[] weights) {
    float[] values = new float[2 * weights.length];
    for (int n = 0; n < weights.length; n++) {
      values[2 * n] = (float) weights[n].re();
      values[2 * n + 1] = (float) weights[n].im();
    }
    return new Kernels.Weights(values, 1, 2);
  }

  public Spec spec() {
    return spec;
  }

  /** The first sample of any window, counted from the marker. */
  public long firstSample() {
    return centres[0] - longestHalf;
  }

  /** The sample after the last of any window, counted from the marker. */
  public long endSample() {
    return centres[centres.length - 1] + longestHalf + 1;
  }

  /** Whether the trial has every sample of the window at this frequency and latency. */
  boolean fits(TrialSamples trial, int frequency, int latency) {
    long start = centres[latency] - halves[frequency] - trial.firstSample();
    return start >= 0 && start + 2L * halves[frequency] < trial.count();
  }

  /**
   * Writes each lead's amplitude·exp(jφ) in a window that fits, as a real and an imaginary row. The
   * weights sum to zero, so taking off the first sample changes nothing but the rounding. A
   * constant window then gives exactly 0.
   */
  void transform(
      TrialSamples trial, int frequency, int latency, float[] base, float[] coefficients) {
    int at = (int) (centres[latency] - halves[frequency] - trial.firstSample()) * base.length;
    System.arraycopy(trial.rows(), at, base, 0, base.length);
    Arrays.fill(coefficients, 0);
    Kernels.BEST.addWeighted(
        weights.get(frequency),
        0,
        trial.rows(),
        at,
        2 * halves[frequency] + 1,
        0,
        base,
        coefficients,
        0);
  }
}

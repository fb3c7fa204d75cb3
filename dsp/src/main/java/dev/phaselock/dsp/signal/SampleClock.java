package dev.phaselock.dsp.signal;

import java.time.Duration;

/** Arithmetic on sample indices. */
public final class SampleClock {
  private SampleClock() {}

  public static double seconds(Duration duration) {
    return duration.toNanos() / 1e9;
  }

  /** The duration in samples, with halves rounded up. */
  public static long samples(Duration duration, double rateHz) {
    return Math.round(seconds(duration) * rateHz);
  }

  /** The first multiple of {@code step} at or after {@code sample}. */
  public static long nextMultiple(long sample, long step) {
    return -Math.floorDiv(-sample, step) * step;
  }

  /**
   * The phase 2π·f·sample/rate in [-π, π]. The rounding errors of the quotient and of the product
   * are carried along, so the result is as exact after years of samples as at the first.
   */
  public static double phaseRad(double frequencyHz, long sample, double rateHz) {
    double perSample = frequencyHz / rateHz;
    double perSampleError = Math.fma(-perSample, rateHz, frequencyHz) / rateHz;
    double index = (double) sample;
    double turns = perSample * index;
    double turnsError = Math.fma(perSample, index, -turns) + perSampleError * index;
    double fraction = (turns - Math.rint(turns)) + turnsError;
    return 2 * Math.PI * (fraction - Math.rint(fraction));
  }

  /** The angle in degrees, in (-180, 180] also after rounding to a float. */
  public static float degrees(double angleRad) {
    return wrapped(Math.toDegrees(angleRad));
  }

  /** The same angle in (-180, 180], also after rounding to a float. */
  public static float wrapped(double angleDeg) {
    float degrees = (float) (angleDeg - 360 * Math.rint(angleDeg * (1.0 / 360)));
    return degrees <= -180 ? 180 : degrees;
  }
}

package dev.phaselock.bridge.live.clock;

import java.util.function.LongToDoubleFunction;

/** Wall times for blocks. They glide to each new fit, and jump only when a clock really has. */
public final class WallTimes {
  private static final double LEAP_US = 100_000;
  private static final double GLIDE_US = 5_000_000;

  /** {@code leapUs} is 0 unless the time has jumped. */
  public record Time(long wallUs, double leapUs) {}

  private boolean started;
  private long lastSample;
  private double lastUs;
  private double ageUs;

  /** The time of a sample, given the best present guess at the wall time of any sample. */
  public Time at(long sample, LongToDoubleFunction fittedWallUs) {
    double targetUs = fittedWallUs.applyAsDouble(sample);
    double leapUs = 0;
    double errorUs = 0;
    if (started) {
      double beforeUs = fittedWallUs.applyAsDouble(lastSample);
      double elapsedUs = targetUs - beforeUs;
      ageUs += elapsedUs;
      if (Math.abs(lastUs - beforeUs) > LEAP_US) {
        leapUs = beforeUs - lastUs;
      } else {
        // A young fit improves quickly, so it is followed more closely.
        errorUs = (lastUs - beforeUs) * Math.exp(-elapsedUs / Math.min(GLIDE_US, 1e6 + ageUs / 4));
      }
    }
    started = true;
    lastSample = sample;
    lastUs = targetUs + errorUs;
    return new Time(Math.round(lastUs), leapUs);
  }
}

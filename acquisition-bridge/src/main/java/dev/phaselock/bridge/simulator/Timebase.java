package dev.phaselock.bridge.simulator;

/**
 * A simulated amplifier's clock.
 *
 * @param startUs wall time of sample 0, in microseconds since 1970
 * @param clockErrorPpm how much faster than {@code rateHz} it really samples
 */
public record Timebase(double rateHz, long startUs, double clockErrorPpm) {
  /** The wall time of a sample, in microseconds since 1970. */
  public long wallUs(long sample) {
    return startUs + Math.round(elapsedS(sample) * 1e6);
  }

  /** The wall time of a sample, in seconds since 1970. */
  public double wallS(long sample) {
    return startUs / 1e6 + elapsedS(sample);
  }

  /** The first sample at or after a wall time. */
  public long sampleAt(long wallUs) {
    return (long) Math.ceil((wallUs - startUs) / 1e6 * trueRateHz());
  }

  private double elapsedS(long sample) {
    return sample / trueRateHz();
  }

  private double trueRateHz() {
    return rateHz * (1 + clockErrorPpm / 1e6);
  }
}

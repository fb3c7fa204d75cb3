package dev.phaselock.bridge.live.lsl;

/** Brings a sender's timestamps to this computer's steady clock. */
final class SenderClock {
  /** A correction that changes by more has followed a leap of the sender's clock. */
  private static final double LEAP_US = 50_000;

  /** Smaller changes are eased in at 200 ppm, so that none looks like a lost sample. */
  private static final double SLEW = 200e-6;

  /** No first sample is this old, so such a timestamp is not on the sender's LSL clock. */
  private static final double FOREIGN_US = 30e6;

  private double targetUs = Double.NaN;
  private double correctionUs;
  private long wallOffsetUs;
  private boolean started;
  private double foreignUs;
  private double lastStampUs;
  private boolean timedByArrival;

  /** Takes liblsl's latest estimate of what to add to a timestamp. */
  void correct(double estimateUs, long wallOffsetUs) {
    if (!(Math.abs(estimateUs - targetUs) < LEAP_US)) {
      correctionUs = estimateUs;
    }
    targetUs = estimateUs;
    this.wallOffsetUs = wallOffsetUs;
  }

  /** Whether only the first sample's arrival ties the timestamps to this computer's clock. */
  boolean isTimedByArrival() {
    return timedByArrival;
  }

  double steadyUs(double stampUs, long arrivalUs) {
    double mostUs = started ? SLEW * Math.abs(stampUs - lastStampUs) : Double.POSITIVE_INFINITY;
    correctionUs += Math.max(-mostUs, Math.min(mostUs, targetUs - correctionUs));
    if (!started && Math.abs(stampUs + correctionUs - (double) arrivalUs) > FOREIGN_US) {
      // Some programs stamp samples and markers alike with Unix time.
      boolean unix = Math.abs(stampUs - (double) (wallOffsetUs + arrivalUs)) < FOREIGN_US;
      foreignUs = (unix ? (double) -wallOffsetUs : (double) arrivalUs - stampUs) - correctionUs;
      timedByArrival = !unix;
    }
    started = true;
    lastStampUs = stampUs;
    return stampUs + correctionUs + foreignUs;
  }
}

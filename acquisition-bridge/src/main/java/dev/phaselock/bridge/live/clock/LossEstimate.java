package dev.phaselock.bridge.live.clock;

import dev.phaselock.bridge.file.clock.MuseStamps;

/**
 * What a lasting step in the lateness of samples means.
 *
 * @param lostSamples those that the positions did not show; negative where they showed too many
 * @param exact false if the number rests on the clock alone
 * @param leapUs the part of the step that was the clock's doing
 */
record LossEstimate(long lostSamples, boolean exact, double leapUs) {
  /** A counter that agrees this well with the clock has run on. */
  private static final double AGREEMENT_US = 100_000;

  /** Arrival times cannot tell a smaller leap of the timestamps from a loss. */
  private static final double LEAST_TELLING_US = 15_000;

  /** A sender's latency may change by less than this without any loss. */
  private static final double LEAST_ROUGH_LOSS_US = 20_000;

  /** With nothing but the clock to go by. */
  static LossEstimate estimate(double stepUs, double periodUs) {
    return new LossEstimate(Math.round(stepUs / periodUs), false, 0);
  }

  /** A counter hides only whole laps. After a reconnect it may also have started anew. */
  static LossEstimate ofCounter(
      double stepUs, double periodUs, long lapSamples, boolean reconnected) {
    double lapUs = lapSamples * periodUs;
    long laps = (long) Math.max(0, Math.floor(stepUs / lapUs + 0.25));
    double restUs = stepUs - laps * lapUs;
    if (Math.abs(restUs) <= AGREEMENT_US) {
      return new LossEstimate(laps * lapSamples, true, 0);
    }
    return reconnected
        ? estimate(stepUs, periodUs)
        : new LossEstimate(laps * lapSamples, laps == 0, restUs);
  }

  /**
   * A loss moves timestamps and arrivals alike, and a leap moves only the timestamps.
   *
   * @param aheadUs how much further the timestamps moved than the arrivals
   */
  static LossEstimate ofStamps(double stepUs, double periodUs, double aheadUs, double jitterUs) {
    double samples = stepUs / periodUs;
    boolean whole = jitterUs < periodUs / 2 && Math.abs(samples - Math.rint(samples)) < 0.2;
    boolean leapt = stepUs < 0 || aheadUs > Math.max(stepUs / 2, LEAST_TELLING_US);
    long packets = MuseStamps.lostSamples(samples, 1e6 / periodUs);
    double surplusUs = MuseStamps.SURPLUS_SAMPLES * periodUs;
    if (packets > 0 && Math.abs(aheadUs - surplusUs) < surplusUs / 2) {
      return new LossEstimate(packets, true, surplusUs);
    }
    if (leapt && stepUs > 0 && stepUs - aheadUs > 2 * LEAST_ROUGH_LOSS_US) {
      // The stamps leapt further than the arrivals, but those moved too.
      return new LossEstimate(Math.round((stepUs - aheadUs) / periodUs), false, aheadUs);
    }
    if (leapt || (!whole && stepUs < LEAST_ROUGH_LOSS_US)) {
      return new LossEstimate(0, true, stepUs);
    }
    return new LossEstimate(Math.round(samples), whole, 0);
  }

  /** A sender that comes back may do so with another clock. */
  static LossEstimate ofNewStamps(double stepUs, double periodUs, double aheadUs) {
    double leapUs = Math.abs(aheadUs) > AGREEMENT_US ? aheadUs : 0;
    return new LossEstimate(Math.round((stepUs - leapUs) / periodUs), false, leapUs);
  }
}

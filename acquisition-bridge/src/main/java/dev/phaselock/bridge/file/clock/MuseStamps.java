package dev.phaselock.bridge.file.clock;

/** muse-lsl advances its time stamps by two packets more than it has lost. */
public final class MuseStamps {
  private static final int PACKET_SAMPLES = 12;
  public static final int SURPLUS_SAMPLES = 2 * PACKET_SAMPLES;

  private static final double RATE_HZ = 256;

  /** Each packet also moves its fit of the clock a little. */
  private static final double SLACK_SAMPLES = 3;

  private MuseStamps() {}

  /** The samples lost where its stamps step by so many, or 0 if it makes no such step. */
  public static long lostSamples(double stepSamples, double rateHz) {
    long step = PACKET_SAMPLES * Math.round(stepSamples / PACKET_SAMPLES);
    boolean fits =
        Math.abs(rateHz / RATE_HZ - 1) < 0.05
            && Math.abs(stepSamples - (double) step) < SLACK_SAMPLES;
    return fits ? Math.max(0, step - SURPLUS_SAMPLES) : 0;
  }
}

package dev.phaselock.schemas;

/** The stated limits on any input. Each is well above real use. */
public final class Limits {
  public static final int MAX_CHANNELS = 2048;
  public static final double MIN_RATE_HZ = 0.001;
  public static final double MAX_RATE_HZ = 200_000;

  /** The encoded size of one sample block. */
  public static final int MAX_BLOCK_BYTES = 8 << 20;

  public static final int MAX_MARKERS_PER_BLOCK = 100_000;

  /** The length of a subject, recording, publisher or channel name. */
  public static final int MAX_NAME_CHARS = 200;

  /** Sample indices stay exact in a double. */
  public static final long MAX_SAMPLE_INDEX = 1L << 52;

  private Limits() {}

  /** Whether a sampling rate is a number within the limits. */
  public static boolean allowsRate(double rateHz) {
    return rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ;
  }
}

package dev.phaselock.bridge;

import dev.phaselock.schemas.Limits;

/** How many samples go into a block. */
public final class BlockSizes {
  /** Samples and markers take a quarter of a block each. The rest is for names and notices. */
  public static final int SHARE_BYTES = Limits.MAX_BLOCK_BYTES / 4;

  private static final int USUAL_VALUES = 1 << 16;

  private BlockSizes() {}

  /** Enough that a block's own cost does not count. */
  public static int usual(int channels) {
    return USUAL_VALUES / channels;
  }

  /** The usual number, or fewer where they would last longer than this. At least one. */
  public static int lasting(double seconds, double rateHz, int channels) {
    return Math.max(1, Math.min((int) (seconds * rateHz), usual(channels)));
  }

  /** As many as were asked for, within the limit of a block. */
  public static int atMost(int asked, int channels) {
    return Math.min(asked, SHARE_BYTES / Float.BYTES / channels);
  }
}

package dev.phaselock.bridge.live;

import dev.phaselock.bridge.BlockSizes;
import dev.phaselock.schemas.Limits;

/**
 * How sources are played.
 *
 * @param speed of files and the simulator, as a multiple of real time; infinite for no waiting
 * @param blockSamples the most samples in a block, or 0 to suit the speed
 * @param seconds after which a live recording ends; infinite for never
 */
public record Pace(double speed, int blockSamples, double seconds) {
  private static final double LIVE_BLOCK_S = 0.04;

  /** Far below the job's max-skew, so that the members of a group stay in step. */
  private static final double LONGEST_BLOCK_S = 4;

  public boolean isFullSpeed() {
    return Double.isInfinite(speed);
  }

  Pace inRealTime() {
    return new Pace(1, blockSamples, seconds);
  }

  int blockSamples(double rateHz, int channels) {
    if (blockSamples > 0) {
      return BlockSizes.atMost(blockSamples, channels);
    }
    double blockS = Math.min(LIVE_BLOCK_S * speed, LONGEST_BLOCK_S);
    return BlockSizes.lasting(blockS, rateHz, channels);
  }

  /** The index after the last sample of a live recording. */
  long endSample(double rateHz) {
    return Math.min(Math.round(seconds * rateHz), Limits.MAX_SAMPLE_INDEX);
  }
}

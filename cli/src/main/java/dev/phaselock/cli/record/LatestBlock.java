package dev.phaselock.cli.record;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Block;
import java.util.concurrent.TimeUnit;

/**
 * The latest block whose samples were stored. Indices alone cannot tell its repeats from a new
 * recording under the same name, whose samples must not be dropped.
 *
 * @param endUs the wall time after its last sample
 * @param sentMs its time in Kafka
 */
record LatestBlock(long endSample, long endUs, long sentMs) {
  /** A publisher may work out the time of a repeat anew. */
  private static final long SLACK_US = TimeUnit.SECONDS.toMicros(1);

  /** By then the job has forgotten a recording, with the default idle-timeout. */
  private static final long FORGOTTEN_MS = TimeUnit.HOURS.toMillis(1);

  static LatestBlock of(Block block, long sentMs) {
    long lengthUs = Math.round(block.count() * 1e6 / block.header().rateHz());
    return new LatestBlock(block.endSample(), block.timeUs() + lengthUs, sentMs);
  }

  static LatestBlock restore(StateReader in) {
    return new LatestBlock(in.getLong(), in.getLong(), in.getLong());
  }

  void save(StateWriter out) {
    out.putLong(endSample);
    out.putLong(endUs);
    out.putLong(sentMs);
  }

  /** Whether the block has earlier indices, and yet was sampled later. */
  boolean isRenumberedBy(Block block) {
    return block.count() > 0
        && block.firstSample() < endSample
        && block.timeUs() > endUs + SLACK_US;
  }

  /** Whether that happens after so long a silence that the job starts another recording. */
  boolean isSucceededBy(Block block, long blockSentMs) {
    return isRenumberedBy(block) && blockSentMs - sentMs > FORGOTTEN_MS;
  }
}

package dev.phaselock.bridge.spool;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.util.List;

/**
 * Where a recording stood when its bridge last spooled a block.
 *
 * @param nextTimeUs the wall time that the recording gives {@code nextSample}
 * @param savedUs this computer's wall time at that moment
 */
public record Bookmark(Block.Header header, long nextSample, long nextTimeUs, long savedUs) {
  /** The place just after a block. */
  public static Bookmark after(Block block, long savedUs) {
    long lengthUs = Math.round(block.count() * 1e6 / block.header().rateHz());
    return new Bookmark(block.header(), block.endSample(), block.timeUs() + lengthUs, savedUs);
  }

  /** A block without samples at this place. */
  public Block emptyBlock(List<Notice> notices, boolean endOfRecording) {
    return new Block(
        header, nextSample, nextTimeUs, new float[0], List.of(), notices, endOfRecording);
  }
}

package dev.phaselock.bridge.spool;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One device's way into the spool. While the spool is full the newest blocks are dropped, and the
 * first one that fits again says so. One thread writes to it.
 */
public final class Lane {
  /** After it was full, the spool must have this much room, or the recording would be in shreds. */
  private static final double REOPENING_SHARE = 0.8;

  private static final int MAX_KEPT_NOTICES = 50;

  private final Spool spool;
  private final BookmarkFile bookmark;
  private final Consumer<String> report;
  private final BlockCodec codec = new BlockCodec();

  /** From dropped blocks. One may say that the indices after it are estimated. */
  private final List<Notice> keptNotices = new ArrayList<>();

  private @Nullable Drop drop;
  private long droppedSamples;

  private record Drop(long firstSample, long markers, String cause) {}

  Lane(Spool spool, BookmarkFile bookmark, Consumer<String> report) {
    this.spool = spool;
    this.bookmark = bookmark;
    this.report = report;
  }

  /** Where this device's last recording stood, if it was never ended. */
  public @Nullable Bookmark bookmark() {
    try {
      return bookmark.read();
    } catch (IOException e) {
      throw new InputException(spool.folder() + ": the spool cannot be read: " + e.getMessage(), e);
    }
  }

  /** Spools a block at {@code nowUs} of wall time. */
  public void add(Block block, long nowUs) {
    Bookmark next = Bookmark.after(block, nowUs);
    String cause = "the spool is full";
    boolean stored = false;
    try {
      // First, so that a restart never gives new samples the indices of spooled ones.
      bookmark.write(next);
      long limitBytes = (long) (spool.maxBytes() * (drop == null ? 1 : REOPENING_SHARE));
      stored =
          store(block, block.count() == 0 && block.endOfRecording() ? Long.MAX_VALUE : limitBytes);
      if (stored && block.endOfRecording()) {
        bookmark.delete();
      }
    } catch (IOException e) {
      cause = "the spool cannot be written (" + e.getMessage() + ")";
    }
    if (!stored) {
      refuse(block, cause);
      if (block.endOfRecording() && block.count() > 0) {
        add(next.emptyBlock(List.of(), true), nowUs);
      }
    }
  }

  /** Whether blocks are being dropped now. */
  public boolean isDropping() {
    return drop != null;
  }

  public long droppedSamples() {
    return droppedSamples;
  }

  private boolean store(Block block, long limitBytes) throws IOException {
    if (drop == null) {
      return spool.offer(codec.encode(block), limitBytes);
    }
    long count = block.firstSample() - drop.firstSample;
    String detail =
        "%d samples and %d markers were dropped, because %s"
            .formatted(count, drop.markers, drop.cause);
    List<Notice> notices = new ArrayList<>(block.notices());
    notices.addAll(0, keptNotices);
    notices.add(0, new Notice("spool-full", drop.firstSample, count, "", detail));
    Block marked =
        new Block(
            block.header(),
            block.firstSample(),
            block.timeUs(),
            block.samplesUv(),
            block.markers(),
            notices,
            block.endOfRecording());
    if (!spool.offer(codec.encode(marked), limitBytes)) {
      return false;
    }
    drop = null;
    keptNotices.clear();
    report.accept(detail);
    return true;
  }

  private void refuse(Block block, String cause) {
    if (drop == null) {
      drop = new Drop(block.firstSample(), 0, cause);
      report.accept(
          "ERROR: SAMPLES ARE BEING LOST, because %s; bring Kafka back, or give %s more room (--spool-size)"
              .formatted(cause, spool.folder()));
    }
    drop = new Drop(drop.firstSample, drop.markers + block.markers().size(), drop.cause);
    block.notices().stream().limit(MAX_KEPT_NOTICES - keptNotices.size()).forEach(keptNotices::add);
    droppedSamples += block.count();
  }
}

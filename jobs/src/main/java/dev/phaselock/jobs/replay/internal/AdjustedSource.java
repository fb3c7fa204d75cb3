package dev.phaselock.jobs.replay.internal;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's blocks at other wall times, with an event at its first sample. */
final class AdjustedSource implements BlockSource {
  private final BlockSource source;
  private final long byUs;
  private final EventKind kind;

  /** Empty if there is nothing to tell, or once it has been told. */
  private String detail;

  AdjustedSource(BlockSource source, long byUs, EventKind kind, String detail) {
    this.source = source;
    this.byUs = byUs;
    this.kind = kind;
    this.detail = detail;
  }

  @Override
  public @Nullable Block next() {
    Block block = source.next();
    if (block == null) {
      return null;
    }
    List<Notice> notices = new ArrayList<>(block.notices());
    if (!detail.isEmpty()) {
      notices.add(new Notice(kind.label(), block.firstSample(), 0, "", detail));
      detail = "";
    }
    return new Block(
        block.header(),
        block.firstSample(),
        block.timeUs() + byUs,
        block.samplesUv(),
        block.markers(),
        notices,
        block.endOfRecording());
  }

  @Override
  public void close() {
    source.close();
  }
}

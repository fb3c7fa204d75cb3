package dev.phaselock.cli.record;

import dev.phaselock.bridge.archive.internal.PartName;
import dev.phaselock.jobs.intake.RepeatFilter.Fate;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The recordings of one BIDS folder. Only those that were heard of lately are in memory. */
final class Recordings {
  private static final long IDLE_NS = TimeUnit.MINUTES.toNanos(10);

  /** An open recording takes about 100 KiB. */
  private static final long MAX_OPEN = Math.max(1024, Runtime.getRuntime().maxMemory() >> 19);

  private record Key(String subject, String recording) {}

  private static final class Open {
    final RecordingWriter writer;
    long heardNs;
    boolean changed;

    Open(RecordingWriter writer) {
      this.writer = writer;
    }
  }

  private final RecordingWriter.Target target;
  private final Journal journal;

  /** The one that was heard of longest ago comes first. */
  private final Map<Key, Open> open = new LinkedHashMap<>(16, 0.75f, true);

  Recordings(RecordingWriter.Target target) {
    this.target = target;
    journal = target.journal();
  }

  /** Returns null, and stores nothing, if the block needs a part that the limit does not allow. */
  @Nullable Fate add(Block block) throws IOException {
    Block.Header header = block.header();
    Key key = new Key(header.subject(), header.recording());
    Open known = open.get(key);
    Open recording = known == null ? new Open(find(block)) : known;
    if (!recording.writer.hasRoomFor(header)) {
      return null;
    }
    Fate fate = recording.writer.add(block);
    recording.heardNs = System.nanoTime();
    recording.changed = true;
    if (known == null) {
      journal.putState(subjectState(recording.writer.name().subject()), bytes(header.subject()));
      save(recording);
      open.put(key, recording);
      closeOldest();
    }
    return fate;
  }

  /** Names that differ only in case must not share a folder on any file system. */
  private RecordingWriter find(Block block) throws IOException {
    Block.Header header = block.header();
    String subject = Bids.label(header.subject());
    Optional<byte[]> owner = journal.state(subjectState(subject));
    if (owner.isPresent() && !Arrays.equals(owner.get(), bytes(header.subject()))) {
      subject = Bids.hashedLabel(header.subject());
    }
    RecordingWriter plain = named(new PartName(subject, Bids.label(header.recording()), 0), block);
    return plain.header().recording().equals(header.recording())
        ? plain
        : named(new PartName(subject, Bids.hashedLabel(header.recording()), 0), block);
  }

  private RecordingWriter named(PartName name, Block first) throws IOException {
    return journal
        .state(recordingState(name))
        .map(state -> RecordingWriter.restore(target, state))
        .orElseGet(() -> new RecordingWriter(target, name, first));
  }

  /** Hands all that has been added to the journal. */
  void flush() throws IOException {
    for (Open recording : open.values()) {
      save(recording);
    }
    closeOldest();
  }

  private void closeOldest() throws IOException {
    for (Iterator<Open> each = open.values().iterator(); each.hasNext(); each.remove()) {
      Open oldest = each.next();
      if (open.size() <= MAX_OPEN && System.nanoTime() - oldest.heardNs < IDLE_NS) {
        return;
      }
      save(oldest);
    }
  }

  private void save(Open recording) throws IOException {
    if (recording.changed) {
      recording.writer.flush();
      journal.putState(recordingState(recording.writer.name()), recording.writer.save());
      recording.changed = false;
    }
  }

  private String subjectState(String label) {
    return target.prefix() + "subjects/sub-" + label.toLowerCase(Locale.ROOT);
  }

  private String recordingState(PartName name) {
    return target.prefix()
        + ("recordings/" + name.subject() + "_" + name.session()).toLowerCase(Locale.ROOT);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}

package dev.phaselock.cli.record;

import dev.phaselock.bridge.archive.internal.PartName;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.intake.RepeatFilter;
import dev.phaselock.jobs.intake.RepeatFilter.Fate;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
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

  /** What is kept under one name that publishers use. */
  private static final class Open implements Saveable {
    final String stateName;
    final String sentAs;
    RecordingWriter writer;
    LatestBlock latest;
    long heardNs;
    boolean changed;

    Open(String stateName, String sentAs, LatestBlock latest, RecordingWriter writer) {
      this.stateName = stateName;
      this.sentAs = sentAs;
      this.latest = latest;
      this.writer = writer;
    }

    @Override
    public void save(StateWriter out) {
      out.putString(sentAs);
      latest.save(out);
      writer.save(out);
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

  /**
   * Returns null, and stores nothing, if the block needs a part that the limit does not allow. New
   * samples that the job takes for repeats count as conflicting.
   *
   * @param sentMs the block's time in Kafka
   */
  @Nullable Fate add(Block block, long sentMs) throws IOException {
    Block.Header header = block.header();
    Key key = new Key(header.subject(), header.recording());
    Open known = open.get(key);
    Open recording = known == null ? find(block, sentMs) : known;
    boolean succeeds = recording.latest.isSucceededBy(block, sentMs);
    RecordingWriter writer = succeeds ? successor(recording.writer, block) : recording.writer;
    if (!writer.hasRoomFor(header)) {
      return null;
    }
    if (succeeds) {
      recording.writer.flush();
      recording.writer = writer;
    }
    boolean renumbered = !succeeds && recording.latest.isRenumberedBy(block);
    RepeatFilter.Verdict verdict = writer.add(renamed(block, writer.header().recording()));
    if (verdict.newSamples() > 0) {
      recording.latest = LatestBlock.of(block, sentMs);
    }
    recording.heardNs = System.nanoTime();
    recording.changed = true;
    if (known == null) {
      journal.putState(subjectState(writer.name().subject()), bytes(header.subject()));
      save(recording);
      open.put(key, recording);
      closeOldest();
    }
    return renumbered && verdict.fate() != Fate.REFUSED ? Fate.CONFLICTING : verdict.fate();
  }

  /** Another recording under a name that was used before gets its start added to the name. */
  private RecordingWriter successor(RecordingWriter earlier, Block first) {
    Instant start = Instant.ofEpochSecond(Math.floorDiv(first.timeUs(), 1_000_000));
    String name = extended(first.header().recording(), start.toString().replaceAll("[-:]", ""));
    return new RecordingWriter(
        target,
        new PartName(earlier.name().subject(), Bids.hashedLabel(name), 0),
        renamed(first, name));
  }

  /** A recording's name with an ending, within the limit on names. */
  static String extended(String recording, String ending) {
    String kept = ForeignText.shortened(ending, Limits.MAX_NAME_CHARS / 2);
    return ForeignText.shortened(recording, Limits.MAX_NAME_CHARS - 1 - kept.length()) + "+" + kept;
  }

  static Block renamed(Block block, String recording) {
    Block.Header sent = block.header();
    return sent.recording().equals(recording)
        ? block
        : new Block(
            new Block.Header(
                sent.subject(), recording, sent.publisher(), sent.rateHz(), sent.channels()),
            block.firstSample(),
            block.timeUs(),
            block.samplesUv(),
            block.markers(),
            block.notices(),
            block.endOfRecording());
  }

  /** Names that differ only in case must not share a folder on any file system. */
  private Open find(Block block, long sentMs) throws IOException {
    Block.Header header = block.header();
    String subject = Bids.label(header.subject());
    Optional<byte[]> owner = journal.state(subjectState(subject));
    if (owner.isPresent() && !Arrays.equals(owner.get(), bytes(header.subject()))) {
      subject = Bids.hashedLabel(header.subject());
    }
    Open plain = named(new PartName(subject, Bids.label(header.recording()), 0), block, sentMs);
    return plain.sentAs.equals(header.recording())
        ? plain
        : named(new PartName(subject, Bids.hashedLabel(header.recording()), 0), block, sentMs);
  }

  private Open named(PartName name, Block first, long sentMs) throws IOException {
    String stateName = recordingState(name);
    Optional<byte[]> state = journal.state(stateName);
    if (state.isEmpty()) {
      return new Open(
          stateName,
          first.header().recording(),
          LatestBlock.of(first, sentMs),
          new RecordingWriter(target, name, first));
    }
    StateReader in = new StateReader(state.get());
    return new Open(
        stateName, in.getString(), LatestBlock.restore(in), RecordingWriter.restore(target, in));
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
      journal.putState(recording.stateName, recording.save());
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

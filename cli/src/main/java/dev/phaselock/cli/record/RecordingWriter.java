package dev.phaselock.cli.record;

import dev.phaselock.bridge.archive.internal.PartName;
import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.intake.RepeatFilter;
import dev.phaselock.jobs.intake.RepeatFilter.Fate;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stores one recording, part after part. One that is restored goes on in a new part. */
final class RecordingWriter implements Saveable {
  /** How long the part before stays open for markers that come late. */
  private static final Duration MARKER_WAIT = Duration.ofMinutes(1);

  // These bound only the marker files. The block list has every marker, whole.
  private static final int MAX_MARKER_CHARS = 1000;
  private static final int MAX_EARLY_MARKERS = 32;
  private static final int REMEMBERED_MARKERS = 128;

  /**
   * What the recordings of one folder share.
   *
   * @param prefix the folder within the archive, with its slash, or empty
   * @param roll the signal in one part
   */
  record Target(Journal journal, String prefix, Duration roll, PartLimit limit) {}

  private record MarkerKey(long sample, long length, int textHash) {}

  private final Target target;
  private final RepeatFilter filter;
  private final Set<String> bad = new LinkedHashSet<>();
  private final Set<String> notEeg = new LinkedHashSet<>();
  private final Set<MarkerKey> marked = new LinkedHashSet<>();
  private final List<Marker> early = new ArrayList<>();

  /** That of the latest part. */
  private PartName name;

  private @Nullable Part part;
  private @Nullable Part before;

  /** Whether the next part may start: the latest has grown, or the limit has admitted another. */
  private boolean mayStart;

  private Block.@Nullable Header counted;

  RecordingWriter(Target target, PartName name, Block first) {
    this(target, name, new RepeatFilter(first.header(), first.firstSample()));
  }

  private RecordingWriter(Target target, PartName name, RepeatFilter filter) {
    this.target = target;
    this.name = name;
    this.filter = filter;
  }

  static RecordingWriter restore(Target target, StateReader in) {
    PartName name = new PartName(in.getString(), in.getString(), in.getInt());
    RecordingWriter writer = new RecordingWriter(target, name, RepeatFilter.restore(in));
    writer.mayStart = in.getBoolean();
    writer.bad.addAll(in.getStrings());
    writer.notEeg.addAll(in.getStrings());
    return writer;
  }

  @Override
  public void save(StateWriter out) {
    out.putString(name.subject());
    out.putString(name.session());
    out.putInt(name.number());
    filter.save(out);
    out.putBoolean(mayStart);
    out.putStrings(List.copyOf(bad));
    out.putStrings(List.copyOf(notEeg));
  }

  PartName name() {
    return name;
  }

  Block.Header header() {
    return filter.header();
  }

  /** Whether there is a part for this sender's block, or the limit allows a new one. */
  boolean hasRoomFor(Block.Header sender) {
    return part != null || reserve(sender);
  }

  private boolean reserve(Block.Header sender) {
    if (!mayStart && target.limit().admit(sender)) {
      mayStart = true;
      counted = sender;
    }
    return mayStart;
  }

  /** Stores what is new in a block, for which there must be room. */
  RepeatFilter.Verdict add(Block block) throws IOException {
    RepeatFilter.Verdict verdict = filter.add(block);
    if (verdict.fate() == Fate.REFUSED) {
      return verdict;
    }
    boolean taken = verdict.fate() == Fate.TAKEN;
    if (taken) {
      block.notices().forEach(this::declare);
    }
    Part current = part == null ? start() : part;
    current.add(block, verdict.newSamples(), bad, notEeg);
    if (taken) {
      mark(block.markers(), current);
    }
    if (!mayStart && current.bytes() >= PartLimit.SMALL_BYTES) {
      mayStart = true;
      if (counted != null) {
        target.limit().release(counted);
        counted = null;
      }
    }
    if (before != null && current.lasts(MARKER_WAIT)) {
      before.flush();
      before = null;
    }
    if ((taken && block.endOfRecording())
        || ((current.lasts(target.roll()) || current.isFull()) && reserve(block.header()))) {
      flush();
      before = current.hasSamples() ? current : before;
      part = null;
    }
    return verdict;
  }

  private void declare(Notice notice) {
    if (header().channels().contains(notice.channel())) {
      if (notice.kind().equals("bad-channel")) {
        bad.add(notice.channel());
      } else if (notice.kind().equals("not-eeg")) {
        notEeg.add(notice.channel());
      }
    }
  }

  /** Passes over parts that are there, as in a copy of the archive that lacks the saved state. */
  private Part start() {
    String folder = target.prefix() + name.folder();
    do {
      name = name.withNumber(name.number() + 1);
    } while (Part.exists(target.journal(), folder, name));
    mayStart = false;
    part = new Part(target.journal(), folder, name, header());
    return part;
  }

  /** Each marker goes once into the part that holds its sample, if that is still open. */
  private void mark(List<Marker> markers, Part current) throws IOException {
    if (current.hasSamples()) {
      for (Marker marker : early) {
        place(marker, current);
      }
      early.clear();
    }
    for (Marker marker : markers) {
      if (marked.add(new MarkerKey(marker.sample(), marker.length(), marker.text().hashCode()))) {
        String text = ForeignText.shortened(marker.text(), MAX_MARKER_CHARS);
        place(new Marker(marker.sample(), marker.length(), text), current);
      }
      if (marked.size() > REMEMBERED_MARKERS) {
        marked.remove(marked.iterator().next());
      }
    }
  }

  private void place(Marker marker, Part current) throws IOException {
    if (before != null && marker.sample() < before.endSample()) {
      before.mark(marker);
    } else if (current.hasSamples()) {
      current.mark(marker);
    } else if (early.size() < MAX_EARLY_MARKERS) {
      early.add(marker);
    }
  }

  void flush() throws IOException {
    if (before != null) {
      before.flush();
    }
    if (part != null) {
      part.flush();
    }
  }
}

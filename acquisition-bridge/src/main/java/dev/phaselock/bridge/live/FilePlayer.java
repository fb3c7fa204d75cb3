package dev.phaselock.bridge.live;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.bridge.spool.Bookmark;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Plays files on one clock. Those whose wall times overlap form a session and keep their distance.
 * Sessions play at once, or one after another at full speed. The caller does the waiting.
 */
public final class FilePlayer implements AutoCloseable {
  private static final int MAX_OPEN_FILES = 256;

  private record Entry(RecordingFile file, double startS, double lengthS, int blockSamples) {
    Entry startingAt(double seconds) {
      return new Entry(file, seconds, lengthS, blockSamples);
    }
  }

  /** A file that is open, with its next block. Its sample 0 is at {@code startS}. */
  private record Playing(BlockSource source, double startS, long order, Block next) {
    double dueS() {
      return startS + (double) next.endSample() / next.header().rateHz();
    }
  }

  private final Pace pace;
  private final Consumer<Block> publish;
  private final Consumer<String> report;
  private final Deque<Entry> waiting;
  private final PriorityQueue<Playing> playing =
      new PriorityQueue<>(
          Comparator.comparingDouble(Playing::dueS).thenComparingLong(Playing::order));
  private final int files;
  private double nowS;
  private int finished;
  private int failed;
  private long samples;

  public FilePlayer(
      List<RecordingFile> files, Pace pace, Consumer<Block> publish, Consumer<String> report) {
    this.pace = pace;
    this.publish = publish;
    this.report = report;
    this.files = files.size();
    waiting = schedule(files);
    admit();
  }

  public boolean isRunning() {
    return !playing.isEmpty();
  }

  /** When the next block is complete, in seconds of real time from the start. */
  public double nextDueS() {
    return playing.isEmpty() ? Double.POSITIVE_INFINITY : playing.element().dueS() / pace.speed();
  }

  /** Publishes the next block. */
  public void step() {
    Playing head = playing.element();
    publish.accept(head.next);
    playing.remove();
    nowS = head.dueS();
    samples += head.next.count();
    try {
      Block next = head.source.next();
      if (next == null) {
        head.source.close();
        finished++;
      } else {
        playing.add(new Playing(head.source, head.startS, head.order, next));
      }
    } catch (InputException e) {
      head.source.close();
      fail(e);
      publish.accept(endAfter(head.next, "the rest of the file cannot be read"));
    }
    admit();
  }

  /** Ends the recordings that are being played, after their next block. */
  public void endEarly() {
    for (Playing each : playing) {
      publish.accept(each.next);
      if (!each.next.endOfRecording()) {
        publish.accept(endAfter(each.next, "the replay was stopped before the end of the file"));
      }
    }
  }

  public boolean hasFailed() {
    return failed > 0;
  }

  public String status() {
    return "%d of %d files published, %d samples%s"
        .formatted(finished, files, samples, failed == 0 ? "" : ", " + failed + " failed");
  }

  private Deque<Entry> schedule(List<RecordingFile> all) {
    List<Entry> entries = new ArrayList<>();
    for (RecordingFile file : all) {
      try {
        RecordingInfo info = file.info();
        Instant start = info.start();
        entries.add(
            new Entry(
                file,
                start == null ? 0 : (double) start.toEpochMilli() / 1000,
                (double) info.endSample() / info.rateHz(),
                pace.blockSamples(info.rateHz(), info.channels().size())));
      } catch (InputException e) {
        fail(e);
      }
    }
    entries.sort(Comparator.comparingDouble(Entry::startS));
    List<Entry> scheduled = new ArrayList<>();
    double sessionEndS = Double.NEGATIVE_INFINITY;
    double shiftS = 0;
    for (Entry entry : entries) {
      if (entry.startS >= sessionEndS) {
        shiftS =
            (pace.isFullSpeed() && !scheduled.isEmpty() ? sessionEndS + shiftS : 0) - entry.startS;
      }
      sessionEndS = Math.max(sessionEndS, entry.startS + entry.lengthS);
      scheduled.add(entry.startingAt(entry.startS + shiftS));
    }
    scheduled.sort(Comparator.comparingDouble(Entry::startS));
    return new ArrayDeque<>(scheduled);
  }

  /** Opens the files whose time has come. One that had to wait for a place starts late. */
  private void admit() {
    while (!waiting.isEmpty()
        && playing.size() < MAX_OPEN_FILES
        && (playing.isEmpty() || waiting.getFirst().startS < playing.element().dueS())) {
      Entry entry = waiting.removeFirst();
      try {
        open(entry.file.open(entry.blockSamples), Math.max(entry.startS, nowS));
      } catch (InputException e) {
        fail(e);
      }
    }
  }

  private void open(BlockSource source, double startS) {
    try {
      playing.add(
          new Playing(source, startS, -waiting.size(), Objects.requireNonNull(source.next())));
    } catch (InputException e) {
      source.close();
      throw e;
    }
  }

  private void fail(InputException failure) {
    failed++;
    report.accept("phaselock: " + failure.getMessage());
  }

  private static Block endAfter(Block block, String why) {
    Notice notice = new Notice("warning", block.endSample(), 0, "", why);
    return Bookmark.after(block, 0).emptyBlock(List.of(notice), true);
  }

  @Override
  public void close() {
    playing.forEach(each -> each.source.close());
  }
}

package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** One member's rows that wait in one meeting. One recording at a time supplies them. */
final class MemberBuffer {
  static final long NEVER = Long.MIN_VALUE / 2;
  private static final long ABSENT = Long.MAX_VALUE;
  private static final int MOST_RIVALS = 1000;

  /** Rows, and the recording that they come from. */
  record Waiting(String recording, Stretch stretch) {}

  private final ArrayDeque<Waiting> waiting = new ArrayDeque<>();

  /** The recordings that overlap the present one in time, and are left out while it runs. */
  private final Set<String> rivals = new TreeSet<>();

  private String recording = "";
  private boolean running;
  private long frontier = NEVER;

  /** The row since which the member has been present without a break, as far as rows are merged. */
  private long since = ABSENT;

  /** Whether the stretch repeats times that this lane has, or is of a recording that does. */
  boolean excludes(String from, Stretch stretch) {
    boolean rival =
        running
            && !from.equals(recording)
            && (stretch.firstRow() < frontier || rivals.contains(from));
    return rival || stretch.endRow() <= frontier;
  }

  /** Returns whether this is another recording that was not yet known to overlap. */
  boolean noteRival(String from) {
    return !from.equals(recording) && rivals.size() < MOST_RIVALS && rivals.add(from);
  }

  /** Takes a stretch that starts at or after the frontier. */
  void add(String from, Stretch stretch) {
    waiting.add(
        new Waiting(from, from.equals(recording) ? stretch : stretch.from(stretch.firstRow())));
    frontier = stretch.endRow();
    rivals.remove(from);
    recording = from;
    running = true;
  }

  /** Returns whether that recording was the one that supplied this lane. */
  boolean end(String ended) {
    rivals.remove(ended);
    boolean ours = running && ended.equals(recording);
    running &= !ours;
    return ours;
  }

  boolean isRunning() {
    return running;
  }

  /** No row before this one can still come. */
  long frontier() {
    return frontier;
  }

  boolean isPresent() {
    return since != ABSENT;
  }

  /** The rows that are being merged, while the member is present. */
  Waiting current() {
    return waiting.element();
  }

  long since() {
    return since;
  }

  /** Moves on to a row, and returns the next row at which this lane's stretch changes. */
  long moveTo(long row) {
    while (!waiting.isEmpty() && waiting.element().stretch().endRow() <= row) {
      waiting.remove();
    }
    Stretch head = waiting.isEmpty() ? null : current().stretch();
    if (head == null || head.firstRow() > row) {
      since = ABSENT;
      return head == null ? Long.MAX_VALUE : head.firstRow();
    }
    if (since == ABSENT || (head.fresh() && head.firstRow() == row)) {
      since = row;
    }
    return head.endRow();
  }

  void save(StateWriter out) {
    out.putString(recording);
    out.putStrings(List.copyOf(rivals));
    out.putBoolean(running);
    out.putLong(frontier);
    out.putLong(since);
    out.putInt(waiting.size());
    for (Waiting each : waiting) {
      out.putString(each.recording());
      each.stretch().save(out);
    }
  }

  void restore(StateReader in) {
    recording = in.getString();
    rivals.addAll(in.getStrings());
    running = in.getBoolean();
    frontier = in.getLong();
    since = in.getLong();
    for (int left = in.getInt(); left > 0; left--) {
      waiting.add(new Waiting(in.version() == 1 ? recording : in.getString(), Stretch.restore(in)));
    }
  }
}

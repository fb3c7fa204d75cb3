package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The members of a group who are near each other in wall time. A row is merged and measured once
 * every member has passed it, or once the foremost is too far ahead to wait any longer. Until then
 * the order in which rows came leaves no trace.
 */
final class MemberMerger {
  static final long NOT_HEARD = -1;
  private static final int MOST_ROWS_AT_ONCE = 256;

  private final GroupDesign design;
  private final Alignment.Listener listener;
  private final List<MemberBuffer> lanes;
  private final GroupMeter meter;
  private final GroupSummary summary;

  /** The next row to merge. */
  private long cursor;

  /** On the clock that measures silence. It is not saved, since that clock starts again. */
  long heardAtMs = NOT_HEARD;

  MemberMerger(GroupDesign design, Alignment.Listener listener, Coverage coverage, long firstRow) {
    this.design = design;
    this.listener = listener;
    lanes = Stream.generate(MemberBuffer::new).limit(design.pairs().members()).toList();
    meter = design.byMarkers() ? new MarkerMeter(design, listener) : new SlidingMeter(design);
    summary = new GroupSummary(design, listener, coverage);
    cursor = firstRow - design.waitRows();
  }

  MemberBuffer lane(int member) {
    return lanes.get(member);
  }

  /** The row after the foremost member's last. */
  long head() {
    return lanes.stream().mapToLong(MemberBuffer::frontier).max().orElseThrow();
  }

  boolean reaches(long row) {
    return row >= cursor && row <= head() + design.waitRows();
  }

  boolean isRunning() {
    return lanes.stream().anyMatch(MemberBuffer::isRunning);
  }

  /** Merges the rows that nobody can still add to. */
  void advance() {
    mergeUntil(Math.max(frontiers()[0], head() - design.waitRows()));
  }

  /** If every member has been here, merges all the rows that two of them have. */
  void finishPairs() {
    long[] frontiers = frontiers();
    if (frontiers[0] != MemberBuffer.NEVER) {
      mergeUntil(frontiers[frontiers.length - 2]);
      summary.finish();
    }
  }

  void finish() {
    mergeUntil(head());
    meter.finish();
    summary.finish();
  }

  private long[] frontiers() {
    return lanes.stream().mapToLong(MemberBuffer::frontier).sorted().toArray();
  }

  private void mergeUntil(long limit) {
    while (cursor < limit) {
      long until = Math.min(limit, callRoll());
      if (lanes.stream().anyMatch(MemberBuffer::isPresent)) {
        until = Math.min(until, cursor + MOST_ROWS_AT_ONCE);
        measure((int) (until - cursor));
      } else {
        meter.endSegment();
      }
      cursor = until;
    }
  }

  /** Reports who comes and goes at the cursor, and returns the row up to which nothing changes. */
  private long callRoll() {
    boolean[] before = new boolean[lanes.size()];
    boolean anyBefore = false;
    long change = Long.MAX_VALUE;
    for (int member = 0; member < before.length; member++) {
      before[member] = lane(member).isPresent();
      anyBefore |= before[member];
      change = Math.min(change, lane(member).moveTo(cursor));
    }
    boolean anyNow = lanes.stream().anyMatch(MemberBuffer::isPresent);
    for (int member = 0; anyNow && member < before.length; member++) {
      boolean now = lane(member).isPresent();
      if (now != before[member] || !anyBefore) {
        listener.change(
            now ? Alignment.Change.JOINED : Alignment.Change.ABSENT,
            member,
            cursor * design.periodUs());
      }
    }
    return change;
  }

  private void measure(int count) {
    PhasorRows rows = SideBySide.absent(design, cursor, count);
    for (int member = 0; member < lanes.size(); member++) {
      if (lane(member).isPresent()) {
        Stretch stretch = lane(member).current().stretch();
        SideBySide.copy(design, stretch, (int) (cursor - stretch.firstRow()), member, rows);
        if (stretch.firstRow() == cursor) {
          meter.mark(member, stretch.windows());
        }
      }
    }
    long periodUs = design.periodUs();
    // Windows that fewer than two members fill are not read.
    long second = lanes.stream().mapToLong(MemberBuffer::since).sorted().toArray()[1];
    meter.add(
        rows,
        (Math.min(second, cursor + count) - 1) * periodUs + 1,
        (cursor + count) * periodUs,
        this::report);
  }

  private void report(PlvReading reading, String label) {
    long firstRow = design.rowAt(reading.startSample());
    List<Integer> present =
        IntStream.range(0, lanes.size())
            .filter(member -> lane(member).since() <= firstRow)
            .boxed()
            .toList();
    List<String> recordings =
        present.stream().map(member -> lane(member).current().recording()).toList();
    summary.add(new GroupWindow(reading, label, present, recordings));
  }

  void save(StateWriter out) {
    out.putLong(cursor);
    lanes.forEach(lane -> lane.save(out));
    meter.save(out);
    summary.save(out);
  }

  void restore(StateReader in) {
    cursor = in.getLong();
    lanes.forEach(lane -> lane.restore(in));
    meter.restore(in);
    if (in.version() > 1) {
      summary.restore(in);
    }
  }
}

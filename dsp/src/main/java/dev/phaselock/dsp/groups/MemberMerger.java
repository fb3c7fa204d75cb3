package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvMeter;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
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
  private static final Scratch PHASORS = new Scratch();
  private static final Scratch AMPLITUDES = new Scratch();

  private final GroupDesign design;
  private final Alignment.Listener listener;
  private final List<MemberBuffer> lanes;
  private final PlvMeter meter;

  /** The next row to merge. */
  private long cursor;

  /** On the clock that measures silence. It is not saved, since that clock starts again. */
  long heardAtMs = NOT_HEARD;

  MemberMerger(GroupDesign design, Alignment.Listener listener, long firstRow) {
    this.design = design;
    this.listener = listener;
    lanes = Stream.generate(MemberBuffer::new).limit(design.pairs().members()).toList();
    meter = new PlvMeter(design.plv(), design.windowUs(), design.hopUs(), true);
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
    }
  }

  void finish() {
    mergeUntil(head());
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

  /** Windows that fewer than two members fill are not read. */
  private void measure(int count) {
    long periodUs = design.periodUs();
    long second = lanes.stream().mapToLong(MemberBuffer::since).sorted().toArray()[1];
    meter.add(
        merged(count),
        (Math.min(second, cursor + count) - 1) * periodUs + 1,
        (cursor + count) * periodUs,
        reading -> {
          long firstRow = -Math.floorDiv(-reading.startSample(), periodUs);
          listener.window(
              reading,
              IntStream.range(0, lanes.size())
                  .filter(member -> lane(member).since() <= firstRow)
                  .boxed()
                  .toList());
        });
  }

  /** Every member's rows side by side, with NaN for those who are absent. */
  private PhasorRows merged(int count) {
    int size = count * Kernels.width(design.plv().pairs().leads());
    PhasorRows rows =
        new PhasorRows(
            cursor * design.periodUs(),
            count,
            PHASORS.atLeast(2 * size),
            AMPLITUDES.zeroed(size),
            new boolean[size]);
    Arrays.fill(rows.phasors(), 0, 2 * size, Float.NaN);
    for (int member = 0; member < lanes.size(); member++) {
      if (lane(member).isPresent()) {
        copy(lane(member).waiting.element(), member, rows);
      }
    }
    return rows;
  }

  private void copy(Stretch stretch, int member, PhasorRows rows) {
    int channels = design.pairs().channels();
    int width = Kernels.width(design.plv().pairs().leads());
    int column = member * channels;
    for (int n = 0; n < rows.count(); n++) {
      int from = (int) (cursor + n - stretch.firstRow()) * channels;
      int to = n * width;
      System.arraycopy(stretch.phasors(), 2 * from, rows.phasors(), 2 * to + column, channels);
      System.arraycopy(
          stretch.phasors(),
          2 * from + channels,
          rows.phasors(),
          2 * to + width + column,
          channels);
      System.arraycopy(stretch.settled(), from, rows.settled(), to + column, channels);
      if (design.plv().needsAmplitude()) {
        System.arraycopy(stretch.amplitudeUv(), from, rows.amplitudeUv(), to + column, channels);
      }
    }
  }

  void save(StateWriter out) {
    out.putLong(cursor);
    lanes.forEach(lane -> lane.save(out));
    meter.save(out);
  }

  void restore(StateReader in) {
    cursor = in.getLong();
    lanes.forEach(lane -> lane.restore(in));
    meter.restore(in);
  }
}

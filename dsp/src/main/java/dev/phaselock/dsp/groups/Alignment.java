package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Measures one group from its members' rows, in whatever order they come. Rows that are too far
 * from the others' open a meeting of their own, so a wrong clock or an old recording costs nobody
 * else a pair. Each row goes to one meeting, so no pair is measured twice.
 */
public final class Alignment implements Saveable {
  /** Beyond one meeting for each member, so many more may be open before the stalest is closed. */
  private static final int SPARE_MEETINGS = 2;

  /** What can happen to a member. */
  public enum Change {
    JOINED,
    ABSENT,
    BEHIND,
    OVERLAP
  }

  /** Takes the group's results. */
  public interface Listener {
    /** The reading covers every member, and holds for those that are listed. */
    void window(PlvReading reading, List<Integer> present);

    void change(Change change, int member, long timeUs);
  }

  private final GroupDesign design;
  private final Listener listener;

  /** The one that has gone longest without rows comes first. */
  private final List<MemberMerger> meetings = new ArrayList<>();

  public Alignment(GroupDesign design, Listener listener) {
    this.design = design;
    this.listener = listener;
  }

  /** Takes the next rows of one of a member's recordings, at a time of the silence clock. */
  public void add(int member, String recording, Stretch stretch, long nowMs) {
    Stretch rest = stretch;
    for (MemberMerger meeting : meetings) {
      MemberBuffer lane = meeting.lane(member);
      long row = rest.firstRow();
      boolean near = meeting.reaches(row) || Math.abs(row - lane.frontier()) <= design.waitRows();
      if (near && lane.excludes(recording, rest)) {
        if (lane.noteRival(recording)) {
          listener.change(Change.OVERLAP, member, row * design.periodUs());
        }
        return;
      }
      rest = near && row < lane.frontier() ? rest.from(lane.frontier()) : rest;
    }
    place(member, recording, rest, nowMs);
  }

  private void place(int member, String recording, Stretch stretch, long nowMs) {
    long row = stretch.firstRow();
    MemberMerger meeting = meetingAt(row);
    MemberBuffer lane = meeting.lane(member);
    if (lane.frontier() == MemberBuffer.NEVER
        && meetings.stream().anyMatch(other -> other.isRunning() && isAhead(other, row))) {
      listener.change(Change.BEHIND, member, row * design.periodUs());
    }
    lane.add(recording, stretch);
    meeting.heardAtMs = nowMs;
    meeting.advance();
  }

  private static boolean isAhead(MemberMerger meeting, long row) {
    return meeting.head() > row && !meeting.reaches(row);
  }

  private MemberMerger meetingAt(long row) {
    MemberMerger meeting =
        meetings.stream()
            .filter(open -> open.reaches(row))
            .max(Comparator.comparingLong(MemberMerger::head))
            .orElseGet(() -> new MemberMerger(design, listener, row));
    meetings.remove(meeting);
    meetings.add(meeting);
    if (meetings.size() > design.pairs().members() + SPARE_MEETINGS) {
      meetings.remove(0).finish();
    }
    return meeting;
  }

  /** A recording has ended or gone idle. Its member may still come back with another. */
  public void end(int member, String recording, long nowMs) {
    for (MemberMerger meeting : meetings) {
      if (meeting.lane(member).end(recording)) {
        meeting.heardAtMs = nowMs;
      }
    }
  }

  /**
   * The clock that measures silence, in milliseconds.
   *
   * @param readUpToMs everything that was sent before this time has come
   */
  public record Silence(long nowMs, long readUpToMs, long stallMs, long idleMs) {}

  /**
   * Stops waiting where nothing comes. A meeting whose recordings have all ended gives its last
   * pairs after a stall, and is closed when it is idle. A running recording flushes itself when it
   * is idle, so it is given twice as long.
   */
  public void notice(Silence silence) {
    for (MemberMerger meeting : List.copyOf(meetings)) {
      if (meeting.heardAtMs == MemberMerger.NOT_HEARD) {
        meeting.heardAtMs = silence.nowMs();
      }
      long silentMs = silence.readUpToMs() - meeting.heardAtMs;
      long lookaheadMs = design.waitRows() * design.periodUs() / 1000;
      if (silentMs
          >= silence.idleMs() + (meeting.isRunning() ? silence.idleMs() + lookaheadMs : 0)) {
        meetings.remove(meeting);
        meeting.finish();
      } else if (silentMs >= silence.stallMs() && !meeting.isRunning()) {
        meeting.finishPairs();
      }
    }
  }

  /** The input has ended. */
  public void finish() {
    meetings.forEach(MemberMerger::finish);
    meetings.clear();
  }

  public boolean isEmpty() {
    return meetings.isEmpty();
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(meetings.size());
    meetings.forEach(meeting -> meeting.save(out));
  }

  /** Goes on from the bytes of {@link #save}, under the design that wrote them. */
  public static Alignment restore(GroupDesign design, Listener listener, byte[] state) {
    Alignment alignment = new Alignment(design, listener);
    StateReader in = new StateReader(state);
    for (int left = in.getInt(); left > 0; left--) {
      MemberMerger meeting = new MemberMerger(design, listener, 0);
      meeting.restore(in);
      alignment.meetings.add(meeting);
    }
    return alignment;
  }
}

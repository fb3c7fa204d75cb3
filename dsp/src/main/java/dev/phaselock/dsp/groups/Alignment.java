package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.Saveable;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.summary.Summary;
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

    /** A window with its label and its recordings. */
    default void window(GroupWindow window) {
      window(window.reading(), window.present());
    }

    void change(Change change, int member, long timeUs);

    /** A member's marked window or epoch has not been measured. */
    default void skipped(int member, MarkedWindow window, String reason) {}

    /** The summary of the windows of these recordings, of which each member has one or none. */
    default void summary(Summary.Outcome outcome, List<String> recordings, long timeUs) {}

    /** All members have gone, and there was no window, or no settled one. */
    default void noRows(Coverage coverage) {}
  }

  private final GroupDesign design;
  private final Listener listener;

  /** The one that has gone longest without rows comes first. */
  private final List<MemberMerger> meetings = new ArrayList<>();

  private final Coverage coverage;
  private final TrialPairing trials;

  /** When any member was last heard of. It is not saved, since the silence clock starts again. */
  private long heardAtMs = MemberMerger.NOT_HEARD;

  public Alignment(GroupDesign design, Listener listener) {
    this.design = design;
    coverage = new Coverage(design.pairs().members());
    this.listener = listener;
    trials = new TrialPairing(design, listener, coverage);
  }

  /** Takes one whole window of a member, such as an epoch, which is paired by its event. */
  public void addTrial(int member, String recording, Stretch trial, long nowMs) {
    heardAtMs = nowMs;
    coverage.add(member, trial, design.periodUs(), true);
    trials.add(member, recording, trial);
  }

  /** Takes the next rows of one of a member's recordings, at a time of the silence clock. */
  public void add(int member, String recording, Stretch stretch, long nowMs) {
    heardAtMs = nowMs;
    coverage.add(member, stretch, design.periodUs(), false);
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
            .orElseGet(() -> new MemberMerger(design, listener, coverage, row));
    meetings.remove(meeting);
    meetings.add(meeting);
    if (meetings.size() > design.pairs().members() + SPARE_MEETINGS) {
      meetings.remove(0).finish();
    }
    return meeting;
  }

  /** A recording has ended or gone idle. Its member may still come back with another. */
  public void end(int member, String recording, long nowMs) {
    heardAtMs = nowMs;
    coverage.hear();
    trials.end(member);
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
    heardAtMs = heardAtMs == MemberMerger.NOT_HEARD ? silence.nowMs() : heardAtMs;
    long silentMs = silence.readUpToMs() - heardAtMs;
    if (silentMs >= silence.idleMs() && meetings.isEmpty()) {
      finish();
    } else if (silentMs >= silence.stallMs() && trials.haveAllEnded()) {
      trials.finish();
    }
  }

  /** The input has ended. */
  public void finish() {
    meetings.forEach(MemberMerger::finish);
    meetings.clear();
    trials.finish();
    coverage.finish(listener);
  }

  public boolean isEmpty() {
    return meetings.isEmpty() && coverage.isEmpty();
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(meetings.size());
    meetings.forEach(meeting -> meeting.save(out));
    trials.save(out);
    coverage.save(out);
  }

  /** Goes on from the bytes of {@link #save}, under the design that wrote them. */
  public static Alignment restore(GroupDesign design, Listener listener, byte[] state) {
    Alignment alignment = new Alignment(design, listener);
    StateReader in = new StateReader(state);
    for (int left = in.getInt(); left > 0; left--) {
      MemberMerger meeting = new MemberMerger(design, listener, alignment.coverage, 0);
      meeting.restore(in);
      alignment.meetings.add(meeting);
    }
    if (in.version() == 1) {
      alignment.coverage.assumeSettled();
    } else {
      alignment.trials.restore(in);
      alignment.coverage.restore(in);
    }
    return alignment;
  }
}

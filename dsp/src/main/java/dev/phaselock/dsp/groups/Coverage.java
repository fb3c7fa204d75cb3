package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.stream.IntStream;

/** What a group has had from its members, which tells why it has no rows. */
public final class Coverage {
  private long[] firstUs;
  private long[] endUs;
  private boolean[] trials;
  private boolean heard;
  private boolean marked;
  private boolean measured;
  private boolean settled;

  Coverage(int members) {
    firstUs = new long[members];
    endUs = new long[members];
    trials = new boolean[members];
    clear();
  }

  /** Whether any rows came from this member. */
  public boolean has(int member) {
    return firstUs[member] < endUs[member];
  }

  public long firstUs(int member) {
    return firstUs[member];
  }

  public long endUs(int member) {
    return endUs[member];
  }

  /** Whether this member sent whole trials, such as epochs, and not a continuous signal. */
  public boolean hasTrials(int member) {
    return trials[member];
  }

  /** Whether any member had a marker with a duration. */
  public boolean isMarked() {
    return marked;
  }

  /** Whether there was any window. */
  public boolean isMeasured() {
    return measured;
  }

  void hear() {
    heard = true;
  }

  void add(int member, Stretch stretch, long periodUs, boolean trial) {
    heard = true;
    firstUs[member] = Math.min(firstUs[member], stretch.firstRow() * periodUs);
    endUs[member] = Math.max(endUs[member], stretch.endRow() * periodUs);
    trials[member] |= trial;
    marked |= !stretch.windows().isEmpty();
  }

  /** State of version 1 does not tell, and a false alarm is worse than none. */
  void assumeSettled() {
    settled = true;
  }

  boolean isEmpty() {
    return !heard;
  }

  void finish(Alignment.Listener listener) {
    if (heard && !settled) {
      listener.noRows(this);
    }
    clear();
  }

  private void clear() {
    Arrays.fill(firstUs, Long.MAX_VALUE);
    Arrays.fill(endUs, Long.MIN_VALUE);
    Arrays.fill(trials, false);
    heard = false;
    marked = false;
    measured = false;
    settled = false;
  }

  void note(GroupWindow window) {
    measured = true;
    boolean[] leads = window.reading().settled();
    int channels = leads.length / trials.length;
    settled =
        settled
            || window.present().stream()
                    .filter(
                        m -> IntStream.range(0, channels).anyMatch(c -> leads[m * channels + c]))
                    .count()
                > 1;
  }

  void save(StateWriter out) {
    out.putLongs(firstUs);
    out.putLongs(endUs);
    out.putBooleans(trials);
    out.putBoolean(heard);
    out.putBoolean(marked);
    out.putBoolean(measured);
    out.putBoolean(settled);
  }

  void restore(StateReader in) {
    firstUs = in.getLongs();
    endUs = in.getLongs();
    trials = in.getBooleans();
    heard = in.getBoolean();
    marked = in.getBoolean();
    measured = in.getBoolean();
    settled = in.getBoolean();
  }
}

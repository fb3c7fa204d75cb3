package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.epochs.EpochDesign;
import dev.phaselock.dsp.epochs.TrialSamples;
import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.locking.internal.TrialBuffer;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Mark;
import dev.phaselock.schemas.Marker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Cuts each trial out of its own segment. What lies beyond a gap is not used, since the gap may be
 * the joint of two epochs, whose length means nothing.
 */
final class EpochCutter {
  /** A mark lasts about a second, and comes within another. */
  private static final double MARK_DELAY_S = 3;

  private static final Scratch ROWS = new Scratch();

  /** Takes each trial, in the order of the onsets. */
  interface Receiver {
    /** {@code marked} says whether {@code quality} has marked a usable lead within the trial. */
    void accept(Marker marker, TrialSamples trial, boolean marked);
  }

  private final EpochDesign design;
  private final Receiver receiver;
  private final TrialBuffer buffer;
  private final Stretches segments = new Stretches();
  private final List<Stretches> marks;

  /**
   * In an epoched file, from an epoch's first sample to its time zero, which may lie outside it.
   */
  private long zeroOffset;

  private boolean byEpochs;

  EpochCutter(EpochDesign design, Layout layout, Receiver receiver) {
    this.design = design;
    this.receiver = receiver;
    long marksKnown = design.endSample() + (long) Math.ceil(MARK_DELAY_S * layout.rateHz());
    buffer = new TrialBuffer(layout, design.firstSample(), marksKnown, this::cut);
    marks = Stream.generate(Stretches::new).limit(layout.leads().size()).toList();
  }

  /** Whether the recording has shown itself to be epoched, so that its markers start no trials. */
  boolean byEpochs() {
    return byEpochs;
  }

  void useEpochs(long zeroOffset) {
    if (!byEpochs) {
      buffer.dropMarkers();
    }
    byEpochs = true;
    this.zeroOffset = zeroOffset;
  }

  /** Throws {@link IllegalArgumentException} if too many are waiting. */
  void add(long onset, String label) {
    buffer.add(new Marker(onset, 0, label));
  }

  void add(Samples samples) {
    segments.add(samples.firstSample(), samples.endSample());
    buffer.add(samples);
    long oldestOnset = samples.endSample() - buffer.dueSamples();
    segments.forgetBefore(oldestOnset - zeroOffset);
    for (Stretches lead : marks) {
      lead.forgetBefore(oldestOnset + design.firstSample());
    }
  }

  void add(Mark mark) {
    marks.get(mark.lead()).add(mark.from(), mark.to());
  }

  void flush() {
    buffer.flush();
  }

  long reachSamples() {
    return buffer.dueSamples();
  }

  /** A lead that lacks a sample loses the whole trial, so that its latencies stay comparable. */
  private void cut(Marker marker) {
    Stretches.Stretch home = segments.around(marker.sample() - zeroOffset);
    long from = Math.max(home.from(), marker.sample() + design.firstSample());
    long to = Math.max(from, Math.min(home.to(), marker.sample() + design.endSample()));
    int count = (int) (to - from);
    int width = Kernels.width(marks.size());
    float[] rows = ROWS.zeroed(count * width);
    boolean[] usable = new boolean[marks.size()];
    Arrays.fill(usable, true);
    for (int n = 0; n < count; n++) {
      for (int c = 0; c < usable.length; c++) {
        rows[n * width + c] = buffer.value(from + n, c);
        usable[c] &= !Float.isNaN(rows[n * width + c]);
      }
    }
    boolean marked = false;
    for (int c = 0; c < usable.length; c++) {
      marked |= usable[c] && marks.get(c).overlaps(from, to);
    }
    receiver.accept(marker, new TrialSamples(from - marker.sample(), count, rows, usable), marked);
  }

  void save(StateWriter out) {
    out.putBoolean(byEpochs);
    out.putLong(zeroOffset);
    buffer.save(out);
    segments.save(out);
    marks.forEach(lead -> lead.save(out));
  }

  void restore(StateReader in) {
    byEpochs = in.getBoolean();
    zeroOffset = in.getLong();
    buffer.restore(in);
    segments.restore(in);
    marks.forEach(lead -> lead.restore(in));
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.Consumer;

/**
 * Measures the PLV of one band over every window that starts at a multiple of the hop and fits in
 * the segment.
 */
public final class PlvMeter {
  /** Lengths in samples, of which {@code step} is that of the analytic signal. */
  public record Design(Pairs pairs, long window, long hop, int step) {}

  /**
   * One window, with a value for each pair.
   *
   * @param settled one flag for each lead
   */
  public record Reading(
      long startSample, long length, float[] plv, float[] phaseDiffDeg, boolean[] settled) {}

  private final Design design;
  private final Consumer<Reading> receiver;
  private final AnalyticHistory history;
  private long nextStart;

  public PlvMeter(Design design, Consumer<Reading> receiver) {
    this.design = design;
    this.receiver = receiver;
    history = new AnalyticHistory(design.pairs().leads(), design.step());
  }

  public void add(AnalyticRows rows) {
    history.add(rows);
    nextStart = Math.max(nextStart, SampleClock.nextMultiple(rows.segmentStart(), design.hop()));
    for (; nextStart + design.window() <= rows.coveredUntil(); nextStart += design.hop()) {
      receiver.accept(read(nextStart, nextStart + design.window()));
    }
    history.forgetBefore(nextStart);
  }

  private Reading read(long from, long to) {
    float[] plv = new float[design.pairs().count()];
    float[] phaseDiffDeg = new float[plv.length];
    Gram.polar(history.phasors(from, to), design.pairs(), plv, phaseDiffDeg);
    for (int i = 0; i < plv.length; i++) {
      // Rounding can leave a mean of unit phasors a hair above 1.
      plv[i] = Math.min(plv[i], 1);
    }
    return new Reading(from, to - from, plv, phaseDiffDeg, history.settled(from, to));
  }

  public void endSegment() {
    history.clear();
  }

  public void save(StateWriter out) {
    out.putLong(nextStart);
    history.save(out);
  }

  public void restore(StateReader in) {
    nextStart = in.getLong();
    history.restore(in);
  }
}

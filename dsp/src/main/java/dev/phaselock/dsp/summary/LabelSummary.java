package dev.phaselock.dsp.summary;

import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The windows of one label: their sums, and those that still wait for their surrogates. */
final class LabelSummary {
  /** So many shifts' worth of windows are held back, so that the last batch is never tiny. */
  private static final int RESERVE = 8;

  private final SummaryDesign design;
  private final SurrogateSums surrogates;
  private final List<HeldWindow> held = new ArrayList<>();
  private double[] sums;
  private long[] windows;
  private long firstSample;

  /** The end of the latest window that was held. */
  private long latestEnd = Long.MIN_VALUE / 2;

  LabelSummary(SummaryDesign design, long firstSample) {
    this.design = design;
    this.firstSample = firstSample;
    surrogates = new SurrogateSums(design);
    sums = new double[design.measures() * design.cells()];
    windows = new long[sums.length];
  }

  /**
   * Every window counts in the means. Those that overlap by more than half add little to a test.
   */
  void add(PlvReading reading, float[] cells, boolean[] usable) {
    for (int i = 0; i < cells.length; i++) {
      if (!Float.isNaN(cells[i])) {
        sums[i] += cells[i];
        windows[i]++;
      }
    }
    long end = reading.startSample() + reading.length();
    if (Math.abs(end - latestEnd) >= reading.length() / 2 - design.plv().step()) {
      latestEnd = end;
      hold(reading, usable);
    }
  }

  /** A batch's windows share a stride, so that a row of each stands for the same time. */
  private void hold(PlvReading reading, boolean[] usable) {
    PhasorRows rows = reading.rows().get();
    int stride = held.isEmpty() ? design.stride(rows.count()) : held.get(0).stride();
    held.add(HeldWindow.of(design.plv(), reading, rows, stride, usable));
    if (Shifts.fitting(held, design.leastShift()) >= Shifts.WANTED + RESERVE) {
      test(held.size() * Shifts.WANTED / (Shifts.WANTED + RESERVE));
    }
  }

  long heldValues() {
    return held.stream().mapToLong(HeldWindow::values).sum();
  }

  void testAll() {
    if (!held.isEmpty()) {
      test(held.size());
    }
  }

  private void test(int count) {
    List<HeldWindow> batch = held.subList(0, count);
    surrogates.add(batch);
    batch.clear();
  }

  SummaryReading finish(String label) {
    testAll();
    int cells = design.cells();
    List<SummaryReading.Statistic> statistics = new ArrayList<>();
    for (int at = 0; at < sums.length; at += cells) {
      SummaryReading.Statistic statistic =
          new SummaryReading.Statistic(
              new float[cells], new float[cells], new float[cells], new float[cells]);
      for (int cell = 0; cell < cells; cell++) {
        statistic.mean()[cell] = (float) (sums[at + cell] / (double) windows[at + cell]);
        statistic.surrogate()[cell] = (float) surrogates.expected(at + cell);
        statistic.p()[cell] = (float) surrogates.p(at + cell);
      }
      Arrays.fill(statistic.q(), Float.NaN);
      Significance.falseDiscoveryRates(statistic.p(), 0, design.pairs(), statistic.q());
      Significance.falseDiscoveryRates(statistic.p(), design.pairs(), cells, statistic.q());
      statistics.add(statistic);
    }
    return new SummaryReading(label, firstSample, Arrays.copyOf(windows, cells), statistics);
  }

  void save(StateWriter out) {
    out.putLong(firstSample);
    out.putLong(latestEnd);
    out.putDoubles(sums);
    out.putLongs(windows);
    surrogates.save(out);
    out.putInt(held.size());
    held.forEach(window -> window.save(out));
  }

  void restore(StateReader in) {
    firstSample = in.getLong();
    latestEnd = in.getLong();
    sums = in.getDoubles();
    windows = in.getLongs();
    surrogates.restore(in);
    for (int left = in.getInt(); left > 0; left--) {
      held.add(HeldWindow.restore(in));
    }
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/** The recent rows of one band's analytic signal within one segment, from which windows are cut. */
final class AnalyticHistory {
  private final int leads;
  private final int width;
  private final int step;
  private float[] phasors = {};
  private boolean[] settled = {};
  private long firstRow;
  private int count;

  AnalyticHistory(int leads, int step) {
    this.leads = leads;
    this.width = Kernels.width(leads);
    this.step = step;
  }

  void add(AnalyticRows rows) {
    if (count == 0) {
      firstRow = rows.firstSample() / step;
    }
    int size = (count + rows.count()) * width;
    if (settled.length < size) {
      phasors = Arrays.copyOf(phasors, 2 * size);
      settled = Arrays.copyOf(settled, size);
    }
    System.arraycopy(rows.phasors(), 0, phasors, 2 * count * width, 2 * rows.count() * width);
    System.arraycopy(rows.settled(), 0, settled, count * width, rows.count() * width);
    count += rows.count();
  }

  /** The unit phasors of the samples in [from, to), which must be held. */
  Phasors phasors(long from, long to) {
    return new Phasors(phasors, 2 * index(from) * width, index(to) - index(from), leads);
  }

  /** For each lead, whether all its samples in [from, to) are settled. */
  boolean[] settled(long from, long to) {
    boolean[] all = new boolean[leads];
    Arrays.fill(all, true);
    for (int row = index(from), end = index(to); row < end; row++) {
      for (int c = 0; c < leads; c++) {
        all[c] &= settled[row * width + c];
      }
    }
    return all;
  }

  void forgetBefore(long sample) {
    int dropped =
        (int)
            Math.max(0, Math.min(count, SampleClock.nextMultiple(sample, step) / step - firstRow));
    count -= dropped;
    firstRow += dropped;
    System.arraycopy(phasors, 2 * dropped * width, phasors, 0, 2 * count * width);
    System.arraycopy(settled, dropped * width, settled, 0, count * width);
  }

  void clear() {
    count = 0;
  }

  private int index(long sample) {
    return (int) (SampleClock.nextMultiple(sample, step) / step - firstRow);
  }

  void save(StateWriter out) {
    out.putLong(firstRow);
    out.putFloats(phasors, 0, 2 * count * width);
    out.putBooleans(Arrays.copyOf(settled, count * width));
  }

  void restore(StateReader in) {
    firstRow = in.getLong();
    phasors = in.getFloats();
    settled = in.getBooleans();
    count = settled.length / width;
  }
}

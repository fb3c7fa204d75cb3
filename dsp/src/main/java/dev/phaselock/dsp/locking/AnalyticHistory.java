package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Lender;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/** The recent rows of one band's analytic signal within one segment, on which windows are read. */
public final class AnalyticHistory {
  private final PlvDesign design;
  private final int leads;
  private final int width;
  private final ChanceLevel chance;
  private final Lender lender = new Lender();
  private float[] phasors = {};
  private float[] amplitudeUv = {};
  private boolean[] settled = {};
  private long firstRow;
  private int count;

  /** How many of the rows that are held the chance level has seen. */
  private int learned;

  public AnalyticHistory(PlvDesign design) {
    this.design = design;
    leads = design.pairs().leads();
    width = Kernels.width(leads);
    chance = new ChanceLevel(leads, design.stride(), design.lags());
  }

  public void add(PhasorRows rows) {
    lender.recall();
    if (count == 0) {
      firstRow = rows.firstSample() / design.step();
    }
    int at = count * width;
    int added = rows.count() * width;
    if (settled.length < at + added) {
      int size = at + added + at / 2;
      phasors = Arrays.copyOf(phasors, 2 * size);
      settled = Arrays.copyOf(settled, size);
      amplitudeUv = Arrays.copyOf(amplitudeUv, amplitudes(size));
    }
    System.arraycopy(rows.phasors(), 0, phasors, 2 * at, 2 * added);
    System.arraycopy(rows.settled(), 0, settled, at, added);
    System.arraycopy(rows.amplitudeUv(), 0, amplitudeUv, amplitudes(at), amplitudes(added));
    count += rows.count();
  }

  /**
   * Measures the samples in [from, to), which must be held. Windows must come in the order of their
   * ends, since the chance level rests on the signals up to there.
   */
  public PlvReading read(long from, long to) {
    Pairs pairs = design.pairs();
    Phasors window = window(from, to);
    learnUntil(index(to));
    float[] chancePlv = chance.levels(pairs, window.count());
    float[] plv = new float[pairs.count()];
    float[] phaseDiffDeg = new float[plv.length];
    Gram.polar(window, pairs, plv, phaseDiffDeg);
    for (int i = 0; i < plv.length; i++) {
      if (plv[i] > 1) {
        // Rounding can leave a mean of unit phasors a hair above 1.
        plv[i] = 1;
      } else if (Float.isNaN(plv[i])) {
        chancePlv[i] = Float.NaN;
      }
    }
    long firstRowOffset = (firstRow + index(from)) * design.step() - from;
    AnalyticWindow further =
        new AnalyticWindow(design, window, amplitudeUv, firstRowOffset, to - from);
    return new PlvReading(
        from,
        to - from,
        plv,
        phaseDiffDeg,
        chancePlv,
        further.measures(further),
        settled(index(from), index(to)),
        () -> copy(index(from), index(to)));
  }

  private PhasorRows copy(int from, int to) {
    return new PhasorRows(
        (firstRow + from) * design.step(),
        to - from,
        Arrays.copyOfRange(phasors, 2 * from * width, 2 * to * width),
        Arrays.copyOfRange(amplitudeUv, amplitudes(from * width), amplitudes(to * width)),
        Arrays.copyOfRange(settled, from * width, to * width));
  }

  /** No later window starts before this sample. */
  public void forgetBefore(long sample) {
    int dropped = index(sample);
    if (dropped == 0) {
      return;
    }
    learnUntil(dropped);
    lender.recall();
    count -= dropped;
    learned -= dropped;
    firstRow += dropped;
    int from = dropped * width;
    int kept = count * width;
    System.arraycopy(phasors, 2 * from, phasors, 0, 2 * kept);
    System.arraycopy(settled, from, settled, 0, kept);
    System.arraycopy(amplitudeUv, amplitudes(from), amplitudeUv, 0, amplitudes(kept));
  }

  Phasors window(long from, long to) {
    return rows(index(from), index(to));
  }

  void clear() {
    count = 0;
    learned = 0;
    chance.clear();
  }

  private void learnUntil(int index) {
    if (index > learned) {
      chance.add(rows(learned, index), firstRow + learned);
      learned = index;
    }
  }

  private Phasors rows(int from, int to) {
    return new Phasors(phasors, 2 * from * width, to - from, leads);
  }

  private boolean[] settled(int from, int to) {
    boolean[] all = new boolean[leads];
    Arrays.fill(all, true);
    for (int row = from; row < to; row++) {
      for (int c = 0; c < leads; c++) {
        all[c] &= settled[row * width + c];
      }
    }
    return all;
  }

  private int index(long sample) {
    long row = SampleClock.nextMultiple(sample, design.step()) / design.step();
    return (int) Math.max(0, Math.min(count, row - firstRow));
  }

  private int amplitudes(int values) {
    return design.needsAmplitude() ? values : 0;
  }

  public void save(StateWriter out) {
    out.putLong(firstRow);
    out.putInt(learned);
    lender.lend(out, phasors, 2 * count * width);
    lender.lend(out, amplitudeUv, amplitudes(count * width));
    out.putBooleans(settled, count * width);
    chance.save(out);
  }

  public void restore(StateReader in) {
    firstRow = in.getLong();
    learned = in.getInt();
    phasors = in.getFloats();
    amplitudeUv = in.getFloats();
    settled = in.getBooleans();
    count = settled.length / width;
    chance.restore(in);
  }
}

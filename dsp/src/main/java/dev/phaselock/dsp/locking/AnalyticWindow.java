package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One window of a band's analytic signal, on which the pairs of a design are measured. A pair's
 * lead a comes from this window and its lead b from a second one: the same for a result, and one
 * from another time for a surrogate. What each lead needs is prepared once, at its first use.
 *
 * <p>The rows are not copied, and must stay unchanged while the window is in use.
 */
public final class AnalyticWindow {
  private final PlvDesign design;
  private final Phasors rows;
  private final float[] amplitudeUv;
  private final long firstRowOffset;
  private final long length;
  private @Nullable LagMeasures lags;
  private @Nullable Envelopes envelopes;
  private @Nullable CircularPhases circular;

  /**
   * Takes rows whose amplitudes begin where half of {@code rows.at()} says.
   *
   * @param firstRowOffset the samples from the window's start to its first row
   */
  AnalyticWindow(
      PlvDesign design, Phasors rows, float[] amplitudeUv, long firstRowOffset, long length) {
    this.design = design;
    this.rows = rows;
    this.amplitudeUv = amplitudeUv;
    this.firstRowOffset = firstRowOffset;
    this.length = length;
  }

  /**
   * The samples in [from, to), of which {@code rows} must hold every row, with amplitudes if {@link
   * PlvDesign#needsAmplitude}.
   */
  public static AnalyticWindow of(PlvDesign design, PhasorRows rows, long from, long to) {
    int step = design.step();
    long first = SampleClock.nextMultiple(from - rows.firstSample(), step) / step;
    long end = SampleClock.nextMultiple(to - rows.firstSample(), step) / step;
    if (first < 0 || end > rows.count() || end - first < 2) {
      throw new IllegalArgumentException("the rows do not hold the window, or fewer than two do");
    }
    int leads = design.pairs().leads();
    return new AnalyticWindow(
        design,
        new Phasors(
            rows.phasors(), (int) first * 2 * Kernels.width(leads), (int) (end - first), leads),
        rows.amplitudeUv(),
        rows.firstSample() + first * step - from,
        to - from);
  }

  /** All of these rows. */
  public static AnalyticWindow of(PlvDesign design, PhasorRows rows) {
    return of(
        design, rows, rows.firstSample(), rows.firstSample() + (long) rows.count() * design.step());
  }

  /** Each pair's PLV, or NaN. The second window must have as many rows. */
  public float[] plv(AnalyticWindow second) {
    requireAlike(second);
    float[] means = Gram.means(rows, second.rows, design.pairs());
    float[] plv = new float[design.pairs().count()];
    for (int i = 0, gap = Kernels.width(plv.length); i < plv.length; i++) {
      plv[i] =
          (float) Math.min(1, Math.sqrt(means[i] * means[i] + means[gap + i] * means[gap + i]));
    }
    return plv;
  }

  /** Each of the design's measures for each pair. The second window must have as many rows. */
  public Map<Measure, float[]> measures(AnalyticWindow second) {
    requireAlike(second);
    Set<Measure> wanted = design.measures();
    if (wanted.isEmpty()) {
      return Map.of();
    }
    Pairs pairs = design.pairs();
    Map<Measure, float[]> results = new EnumMap<>(Measure.class);
    wanted.forEach(measure -> results.put(measure, new float[pairs.count()]));
    if (!Collections.disjoint(wanted, LagMeasures.MEASURES)) {
      lags().measure(second.lags(), pairs, results);
    }
    if (wanted.contains(Measure.ENVELOPE_CORR)) {
      results.put(Measure.ENVELOPE_CORR, envelopes().correlations(second.envelopes(), pairs));
    }
    if (wanted.contains(Measure.CCORR) || wanted.contains(Measure.ACCORR)) {
      circular().measure(second.circular(), pairs, results);
    }
    return results;
  }

  private void requireAlike(AnalyticWindow second) {
    if (second.rows.count() != rows.count()) {
      throw new IllegalArgumentException("the two windows differ in their number of rows");
    }
  }

  private LagMeasures lags() {
    if (lags == null) {
      lags = new LagMeasures(rows, amplitudeUv);
    }
    return lags;
  }

  private Envelopes envelopes() {
    if (envelopes == null) {
      envelopes = new Envelopes(rows, amplitudeUv);
    }
    return envelopes;
  }

  private CircularPhases circular() {
    if (circular == null) {
      circular = new CircularPhases(design, rows, amplitudeUv, firstRowOffset, length);
    }
    return circular;
  }
}

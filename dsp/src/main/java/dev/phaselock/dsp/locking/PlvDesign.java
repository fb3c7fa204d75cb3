package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.analytic.Band;
import java.util.Set;

/**
 * What to measure in one band, whose rows lie at the multiples of {@code step} samples.
 *
 * @param stride the rows between two lags of the chance level's autocorrelations
 * @param carrierCycles the cycles per sample of the band's centre, which the rows have lost
 */
public record PlvDesign(
    Pairs pairs, Set<Measure> measures, int step, int stride, int lags, double carrierCycles) {
  /** Pairs of 1024 leads, whose record still fits a topic with every measure. */
  private static final int MAX_PAIRS = 1 << 19;

  private static final long MAX_WINDOW_VALUES = 1 << 23;
  private static final int MAX_LAGS = 512;
  private static final int LAGS_FOR_ANY_WINDOW = 128;
  private static final int LEAST_LAGS = 4;

  public PlvDesign {
    requirePairs(pairs.count());
  }

  /** For rows that still have their carrier. */
  public PlvDesign(Pairs pairs, Set<Measure> measures, int step, int stride, int lags) {
    this(pairs, measures, step, stride, lags, 0);
  }

  /** Throws {@link IllegalArgumentException} if these are too many. */
  public static void requirePairs(long count) {
    if (count > MAX_PAIRS) {
      throw new IllegalArgumentException(
          "it has more than the limit of " + MAX_PAIRS + " pairs; name fewer channels");
    }
  }

  /** For windows of one length, in samples. Throws if that is too short or too long. */
  public static PlvDesign forWindow(
      Pairs pairs, Set<Measure> measures, Band band, double rateHz, int step, long window) {
    long rows = window / step;
    int stride = (int) Math.max(1, Math.min(widestStride(band, rateHz / step), rows / LEAST_LAGS));
    int lags = (int) Math.max(1, Math.min(MAX_LAGS, (window - 1) / step / stride));
    PlvDesign design = new PlvDesign(pairs, measures, step, stride, lags, band.centerHz() / rateHz);
    design.requireFit(window);
    return design;
  }

  /** For windows whose lengths are not known ahead. */
  public static PlvDesign forAnyWindow(
      Pairs pairs, Set<Measure> measures, Band band, double rateHz, int step) {
    int stride = widestStride(band, rateHz / step);
    return new PlvDesign(
        pairs, measures, step, stride, LAGS_FOR_ANY_WINDOW, band.centerHz() / rateHz);
  }

  /** A product of two autocorrelations has hardly any power beyond pass + stop. */
  private static int widestStride(Band band, double rowRateHz) {
    return (int) Math.max(1, rowRateHz / (2 * (band.passHz() + band.stopHz())));
  }

  /** Throws {@link IllegalArgumentException} with the reason if a window cannot be measured. */
  public void requireFit(long window) {
    if (window < 2L * step) {
      throw new IllegalArgumentException(
          "the window holds fewer than two analytic values; lengthen it, or widen the band");
    }
    if (window / step > MAX_WINDOW_VALUES / pairs.leads()) {
      throw new IllegalArgumentException(
          "the window holds more than the limit of "
              + MAX_WINDOW_VALUES
              + " analytic values; shorten it, or name fewer channels");
    }
  }

  /** The same measures on every n-th row, for an {@link AnalyticWindow}. */
  public PlvDesign thinned(int n) {
    return new PlvDesign(pairs, measures, step * n, 1, 1, carrierCycles);
  }

  public boolean needsAmplitude() {
    for (Measure measure : measures) {
      if (measure.needsAmplitude()) {
        return true;
      }
    }
    return false;
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Checks the chance level against the signals themselves. The spectrum fixes that level only for
 * noise-like signals, and not for a rhythm of steady amplitude. So one lead's window is also set
 * against the other's earlier windows, and the level is moved just far enough that the share of
 * these surrogates above it is 5% within half a standard error.
 */
final class Surrogates {
  private static final int SHIFTS = 16;
  private static final int LEAST_ROWS = 32;
  private static final int MAX_PAIRS = 1 << 15;
  private static final long MAX_VALUES = 1 << 22;

  /** Surrogates are forgotten over 200 windows. */
  private static final float DECAY = 1 - 1f / 200;

  /** Those that share a window are not independent; about so many count as one. */
  private static final double OVERLAP = 2;

  // The histogram is over a surrogate's scale less the usual one of its pair.
  private static final int BINS = 96;
  private static final double LOWEST = -2.4;
  private static final double BIN_WIDTH = 0.04;

  /** The spectrum says nothing about how close to 1 a level is beyond this. */
  private static final double HIGHEST_LEVEL = 0.995;

  private final Pairs pairs;
  private final int stride;
  private final int rows;
  private final int size;

  /** A ring of windows that do not overlap, with every stride-th row. */
  private final float[] windows;

  private final float[] histograms;

  /**
   * For each pair, on the scale: its spectra's level over the reach of the shifts, and the bounds
   * that the surrogates set.
   */
  private final float[] usual;

  private final float[] lowest;
  private final float[] highest;

  /** For each pair, in how many of the latest windows it had a value. */
  private long[] runs;

  private long latest = Long.MIN_VALUE;

  Surrogates(PlvDesign design, long window) {
    pairs = design.pairs();
    stride = stride(design, window);
    rows = (int) (window / design.step() / stride);
    size = 2 * rows * Kernels.width(pairs.leads());
    windows = new float[(SHIFTS + 1) * size];
    histograms = new float[pairs.count() * BINS];
    usual = new float[pairs.count()];
    lowest = new float[pairs.count()];
    highest = new float[pairs.count()];
    runs = new long[pairs.count()];
  }

  /** With fewer rows than {@link #LEAST_ROWS}, surrogates would lock more than whole windows do. */
  private static int stride(PlvDesign design, long window) {
    return (int) Math.max(1, Math.min(design.stride(), window / design.step() / LEAST_ROWS));
  }

  /** Whether the state stays within some tens of megabytes. */
  static boolean fit(PlvDesign design, long window) {
    long values =
        window / design.step() / stride(design, window) * Kernels.width(design.pairs().leads());
    return design.pairs().count() <= MAX_PAIRS && SHIFTS * values <= MAX_VALUES;
  }

  /**
   * Learns from the window with this number, among those that follow each other without overlap.
   */
  void learn(long number, Phasors window, float[] levels) {
    Phasors now = slot(number);
    for (int n = 0, row = size / rows; n < rows; n++) {
      System.arraycopy(
          window.values(), window.at() + n * stride * row, windows, now.at() + n * row, row);
    }
    for (int pair = 0; pair < runs.length; pair++) {
      boolean broken = number - 1 != latest || Float.isNaN(levels[pair]);
      runs[pair] = Float.isNaN(levels[pair]) ? 0 : broken ? 1 : runs[pair] + 1;
      float scale = (float) scaleOfLevel(levels[pair]);
      usual[pair] =
          broken || runs[pair] == 1
              ? scale
              : usual[pair] + (scale - usual[pair]) / (float) Math.min(runs[pair], SHIFTS / 2);
      for (int bin = pair * BINS; bin < (pair + 1) * BINS; bin++) {
        histograms[bin] = broken || histograms[bin] < 1e-6 ? 0 : DECAY * histograms[bin];
      }
    }
    latest = number;

    for (int shift = 1; shift <= SHIFTS; shift++) {
      Phasors then = slot(number - shift);
      count(shift % 2 == 0 ? Gram.means(then, now, pairs) : Gram.means(now, then, pairs), shift);
    }
    for (int pair = 0; pair < runs.length; pair++) {
      bound(pair);
    }
  }

  private Phasors slot(long number) {
    return new Phasors(windows, Math.floorMod(number, SHIFTS + 1) * size, rows, pairs.leads());
  }

  private void count(float[] means, int shift) {
    int gap = Kernels.width(runs.length);
    for (int pair = 0; pair < runs.length; pair++) {
      if (runs[pair] > shift) {
        double square = means[pair] * means[pair] + means[gap + pair] * means[gap + pair];
        double bin = (scale(Math.min(square, 1)) - usual[pair] - LOWEST) / BIN_WIDTH;
        histograms[pair * BINS + (int) Math.max(0, Math.min(BINS - 1, bin))]++;
      }
    }
  }

  private void bound(int pair) {
    double total = 0;
    for (int bin = 0; bin < BINS; bin++) {
      total += histograms[pair * BINS + bin];
    }

    double error = Math.sqrt(0.05 * 0.95 * total * OVERLAP) / 2;
    double fewest = 0.05 * total - error;
    double atMost = fewest > OVERLAP ? exceededBy(pair, fewest) : Double.POSITIVE_INFINITY;
    double atLeast = exceededBy(pair, 0.05 * total + Math.max(error, OVERLAP));
    lowest[pair] = (float) plv(usual[pair] + atLeast);
    highest[pair] = (float) plv(usual[pair] + atMost);
  }

  private double exceededBy(int pair, double count) {
    double left = count;
    for (int bin = BINS - 1; bin >= 0; bin--) {
      float here = histograms[pair * BINS + bin];
      if (here >= left) {
        return LOWEST + (bin + 1 - left / here) * BIN_WIDTH;
      }
      left -= here;
    }
    return Double.NEGATIVE_INFINITY;
  }

  /** Corrects the levels of a window that starts at or after the one with this number. */
  void correct(long number, float[] levels) {
    for (int pair = 0; number == latest && pair < levels.length; pair++) {
      if (runs[pair] > 1) {
        levels[pair] = Math.max(lowest[pair], Math.min(highest[pair], levels[pair]));
      }
    }
  }

  private static double plv(double scale) {
    return Math.sqrt(-Math.expm1(-Math.exp(scale)));
  }

  /** Spreads squared PLVs out near both 0 and 1. */
  private static double scale(double square) {
    return Math.log(-Math.log(1 - square));
  }

  private static double scaleOfLevel(float level) {
    double bounded = Math.min(level, HIGHEST_LEVEL);
    return scale(bounded * bounded);
  }

  void save(StateWriter out) {
    out.putLong(latest);
    out.putLongs(runs);
    out.putFloats(windows);
    out.putFloats(histograms);
    out.putFloats(usual);
    out.putFloats(lowest);
    out.putFloats(highest);
  }

  void restore(StateReader in) {
    latest = in.getLong();
    runs = in.getLongs();
    in.getFloats(windows);
    in.getFloats(histograms);
    in.getFloats(usual);
    in.getFloats(lowest);
    in.getFloats(highest);
  }
}

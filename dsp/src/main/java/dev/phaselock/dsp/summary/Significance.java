package dev.phaselock.dsp.summary;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/** P-values and their correction for many comparisons. */
final class Significance {
  /** A spread that rests on fewer than four surrogates supports no p-value. */
  private static final double LEAST_DEGREES = 2.999;

  /** That of an exponential distribution, up to which the cube root makes a gamma one normal. */
  private static final double MOST_SKEWNESS = 2;

  private Significance() {}

  /**
   * The chance of so many standard errors or more: Student's tail, after Wilson and Hilferty's cube
   * root has taken out a skew to the right.
   */
  static double upperTail(double errors, double degrees, double skewness) {
    if (!(degrees >= LEAST_DEGREES)) {
      return Double.NaN;
    }
    double skew = Math.min(skewness, MOST_SKEWNESS);
    double t = skew < 1e-6 ? errors : 6 / skew * (Math.cbrt(1 + skew * errors / 2) - 1) + skew / 6;
    double tail = Beta.regularizedBeta(degrees / (degrees + t * t), degrees / 2, 0.5) / 2;
    return t > 0 ? Math.max(tail, Float.MIN_NORMAL) : 1 - tail;
  }

  /** Writes Benjamini and Hochberg's q for the p-values in [from, to) that are not NaN. */
  static void falseDiscoveryRates(float[] p, int from, int to, float[] q) {
    int[] rising =
        IntStream.range(from, to)
            .filter(i -> !Float.isNaN(p[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> p[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    double least = 1;
    for (int rank = rising.length; rank > 0; rank--) {
      least = Math.min(least, (double) p[rising[rank - 1]] * rising.length / rank);
      q[rising[rank - 1]] = (float) least;
    }
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import java.util.Map;
import java.util.Set;

/** The measures that need each row's phase lag, and so a pass over the rows for each pair. */
final class LagMeasures {
  static final Set<Measure> MEASURES =
      Set.of(
          Measure.CIPLV,
          Measure.PLI,
          Measure.WPLI,
          Measure.COHERENCE,
          Measure.WPLI_DEBIASED,
          Measure.ENVELOPE_CORR_ORTH);

  private static final int PARTS = 3;

  private final int length;

  /** For each lead and row: the cosine, the sine and the amplitude. */
  private final float[] values;

  /** The amplitudes' rows begin where half of {@code rows.at()} says; without any, all are 1. */
  LagMeasures(Phasors rows, float[] amplitudeUv) {
    int width = Kernels.width(rows.leads());
    length = PARTS * rows.count();
    values = new float[length * rows.leads()];
    for (int n = 0; n < rows.count(); n++) {
      for (int c = 0; c < rows.leads(); c++) {
        int to = c * length + PARTS * n;
        values[to] = rows.values()[rows.at() + 2 * n * width + c];
        values[to + 1] = rows.values()[rows.at() + (2 * n + 1) * width + c];
        values[to + 2] = amplitudeUv.length == 0 ? 1 : amplitudeUv[rows.at() / 2 + n * width + c];
      }
    }
  }

  /** Fills those of its measures that the results have room for, with each b from the second. */
  void measure(LagMeasures second, Pairs pairs, Map<Measure, float[]> results) {
    pairs.forEach((pair, a, b) -> measure(pair, a, second.values, b, results));
    float[] orthogonal = results.get(Measure.ENVELOPE_CORR_ORTH);
    if (orthogonal != null) {
      pairs.forEach((pair, a, b) -> orthogonal[pair] = orthogonalized(a, second.values, b));
    }
  }

  /** Products of floats are exact in doubles, so identical leads have a sine of exactly 0. */
  private void measure(int pair, int a, float[] other, int b, Map<Measure, float[]> results) {
    double cosines = 0;
    double sines = 0;
    double squares = 0;
    double signs = 0;
    double crossRe = 0;
    double crossIm = 0;
    double sizeIm = 0;
    double squaresIm = 0;
    double powerA = 0;
    double powerB = 0;
    for (int i = a * length, j = b * length; i < (a + 1) * length; i += PARTS, j += PARTS) {
      double cos = (double) other[j] * values[i] + (double) other[j + 1] * values[i + 1];
      double sin = (double) other[j + 1] * values[i] - (double) other[j] * values[i + 1];
      double weight = (double) values[i + 2] * other[j + 2];
      double im = weight * sin;
      cosines += cos;
      sines += sin;
      squares += cos * cos + sin * sin;
      signs += Math.signum(sin);
      crossRe += weight * cos;
      crossIm += im;
      sizeIm += Math.abs(im);
      squaresIm += im * im;
      powerA += (double) values[i + 2] * values[i + 2];
      powerB += (double) other[j + 2] * other[j + 2];
    }
    double count = (double) length / PARTS;
    // Bruña 2018. The 1 of 1 - Re² is the phasors' measured length, which rounding leaves near it.
    double imaginaryBound = Math.sqrt(Math.max(0, count * squares - cosines * cosines));
    double cross = Math.sqrt(crossRe * crossRe + crossIm * crossIm);
    put(results, Measure.CIPLV, pair, Math.abs(sines), imaginaryBound);
    put(results, Measure.PLI, pair, Math.abs(signs), count);
    put(results, Measure.WPLI, pair, Math.abs(crossIm), sizeIm);
    put(results, Measure.COHERENCE, pair, cross, Math.sqrt(powerA * powerB));
    // Vinck 2011: the squares of both sums, without each row's product with itself.
    put(
        results,
        Measure.WPLI_DEBIASED,
        pair,
        crossIm * crossIm - squaresIm,
        sizeIm * sizeIm - squaresIm);
  }

  /** Hipp 2012: each amplitude against the part of the other signal that is in quadrature to it. */
  private float orthogonalized(int a, float[] other, int b) {
    Correlation withA = new Correlation();
    Correlation withB = new Correlation();
    for (int i = a * length, j = b * length; i < (a + 1) * length; i += PARTS, j += PARTS) {
      double sin = Math.abs((double) other[j + 1] * values[i] - (double) other[j] * values[i + 1]);
      withA.add(values[i + 2], other[j + 2] * sin);
      withB.add(other[j + 2], values[i + 2] * sin);
    }
    int count = length / PARTS;
    return (Math.abs(withA.value(count)) + Math.abs(withB.value(count))) / 2;
  }

  private static void put(
      Map<Measure, float[]> results, Measure measure, int pair, double sum, double bound) {
    float[] column = results.get(measure);
    if (column != null) {
      column[pair] = share(sum, bound);
    }
  }

  /** The quotient within [-1, 1]. Where nothing is left to weigh, it is 0. */
  static float share(double sum, double bound) {
    return bound == 0 ? 0 : (float) Math.max(-1, Math.min(1, sum / bound));
  }

  /** The sums of Pearson's correlation. */
  private static final class Correlation {
    private double sumX;
    private double sumY;
    private double squaresX;
    private double squaresY;
    private double products;

    void add(double x, double y) {
      sumX += x;
      sumY += y;
      squaresX += x * x;
      squaresY += y * y;
      products += x * y;
    }

    float value(int count) {
      return share(
          products - sumX * sumY / count,
          Envelopes.spread(sumX, squaresX, count) * Envelopes.spread(sumY, squaresY, count));
    }
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** Computes each {@link Measure} over one window. */
final class Measures {
  private static final Scratch BY_LEAD = new Scratch();
  private static final int PARTS = 3;

  private final int length;

  /** For each lead and row: the cosine, the sine and the amplitude. */
  private final float[] values;

  private final Map<Measure, float[]> results = new EnumMap<>(Measure.class);

  /** The amplitudes' rows begin where half of {@code rows.at()} says; without any, all are 1. */
  static Map<Measure, float[]> of(
      Phasors rows, float[] amplitudeUv, Pairs pairs, Set<Measure> wanted) {
    if (wanted.isEmpty()) {
      return Map.of();
    }
    Measures measures = new Measures(rows, amplitudeUv);
    wanted.forEach(measure -> measures.results.put(measure, new float[pairs.count()]));
    pairs.forEach(measures::measure);
    return measures.results;
  }

  private Measures(Phasors rows, float[] amplitudeUv) {
    int width = Kernels.width(rows.leads());
    length = PARTS * rows.count();
    values = BY_LEAD.atLeast(length * rows.leads());
    for (int n = 0; n < rows.count(); n++) {
      for (int c = 0; c < rows.leads(); c++) {
        int to = c * length + PARTS * n;
        values[to] = rows.values()[rows.at() + 2 * n * width + c];
        values[to + 1] = rows.values()[rows.at() + (2 * n + 1) * width + c];
        values[to + 2] = amplitudeUv.length == 0 ? 1 : amplitudeUv[rows.at() / 2 + n * width + c];
      }
    }
  }

  /** Products of floats are exact in doubles, so identical leads have a sine of exactly 0. */
  private void measure(int pair, int a, int b) {
    double cosines = 0;
    double sines = 0;
    double squares = 0;
    double signs = 0;
    double crossRe = 0;
    double crossIm = 0;
    double sizeIm = 0;
    double powerA = 0;
    double powerB = 0;
    for (int i = a * length, j = b * length; i < (a + 1) * length; i += PARTS, j += PARTS) {
      double cos = (double) values[j] * values[i] + (double) values[j + 1] * values[i + 1];
      double sin = (double) values[j + 1] * values[i] - (double) values[j] * values[i + 1];
      double weight = (double) values[i + 2] * values[j + 2];
      cosines += cos;
      sines += sin;
      squares += cos * cos + sin * sin;
      signs += Math.signum(sin);
      crossRe += weight * cos;
      crossIm += weight * sin;
      sizeIm += weight * Math.abs(sin);
      powerA += (double) values[i + 2] * values[i + 2];
      powerB += (double) values[j + 2] * values[j + 2];
    }
    double count = (double) length / PARTS;
    // Bruña 2018. The 1 of 1 - Re² is the phasors' measured length, which rounding leaves near it.
    put(Measure.CIPLV, pair, sines, Math.sqrt(Math.max(0, count * squares - cosines * cosines)));
    put(Measure.PLI, pair, signs, count);
    put(Measure.WPLI, pair, crossIm, sizeIm);
    put(
        Measure.COHERENCE,
        pair,
        Math.sqrt(crossRe * crossRe + crossIm * crossIm),
        Math.sqrt(powerA * powerB));
  }

  /** Where no lag is left to weigh, the result is 0. */
  private void put(Measure measure, int pair, double sum, double bound) {
    float[] column = results.get(measure);
    if (column != null) {
      column[pair] = bound == 0 ? 0 : (float) Math.min(1, Math.abs(sum) / bound);
    }
  }
}

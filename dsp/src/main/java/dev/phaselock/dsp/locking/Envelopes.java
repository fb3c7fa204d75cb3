package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;

/** A window's amplitudes as standard scores, whose mean products are their correlations. */
final class Envelopes {
  /** An amplitude that varies by less than this share of its RMS varies by rounding alone. */
  private static final double STEADY = 1e-5;

  private final Phasors scores;

  /** The amplitudes' rows begin where half of {@code rows.at()} says. */
  Envelopes(Phasors rows, float[] amplitudeUv) {
    int width = Kernels.width(rows.leads());
    int count = rows.count();
    float[] values = new float[2 * count * width];
    for (int c = 0; c < rows.leads(); c++) {
      int at = rows.at() / 2 + c;
      double sum = 0;
      double squares = 0;
      for (int n = 0; n < count; n++) {
        // A lead without a phase has no amplitude either.
        boolean missing = Float.isNaN(rows.values()[rows.at() + 2 * n * width + c]);
        double amplitude = missing ? Double.NaN : amplitudeUv[at + n * width];
        sum += amplitude;
        squares += amplitude * amplitude;
      }
      double spread = spread(sum, squares, count);
      double scale = spread == 0 ? 0 : Math.sqrt(count) / spread;
      for (int n = 0; n < count; n++) {
        values[2 * n * width + c] = (float) ((amplitudeUv[at + n * width] - sum / count) * scale);
      }
    }
    scores = new Phasors(values, 0, count, rows.leads());
  }

  /** The root of the summed squares about the mean, or 0 for a steady series. */
  static double spread(double sum, double squares, int count) {
    double about = squares - sum * sum / count;
    return about <= STEADY * STEADY * squares ? 0 : Math.sqrt(about);
  }

  /** For each pair, with its b from the second window. */
  float[] correlations(Envelopes second, Pairs pairs) {
    float[] means = Gram.means(scores, second.scores, pairs);
    float[] correlations = new float[pairs.count()];
    for (int i = 0; i < correlations.length; i++) {
      correlations[i] = LagMeasures.share(means[i], 1);
    }
    return correlations;
  }
}

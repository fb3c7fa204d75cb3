package dev.phaselock.dsp.ssvep;

import java.util.Arrays;

/**
 * Whitens the noise in space and time: what remains of each sample once a vector autoregression has
 * predicted it from all leads' recent past.
 */
final class Innovations {
  /** Most of an alpha cycle. */
  private static final double MEMORY_S = 0.064;

  /** The samples per predictor at which the data and the separable model weigh the same. */
  private static final double PRIOR_SAMPLES = 30;

  /** Nothing more than 30 dB below the mean power is amplified further. */
  private static final double FLOOR = 1e-3;

  private final int length;
  private final int order;

  Innovations(Passband passband) {
    length = passband.length();
    order = (int) Math.round(MEMORY_S * passband.rateHz());
  }

  /** The columns of a whitener. */
  int width(int leads) {
    return leads * (order + 1);
  }

  double[][] apply(double[][] whitener, double[][] signal) {
    return Matrices.times(whitener, Signals.delayed(signal, length, order));
  }

  double[][] learn(Examples noise) {
    int leads = noise.leads();
    int width = width(leads);
    double[][] covariance = new double[width][width];
    for (int i = 0; i < noise.size(); i++) {
      // Every trial counts the same, so that one artifact cannot shape the model.
      double[][] delayed = Signals.delayed(noise.signal(i), length, order);
      Matrices.addGram(
          covariance,
          1 / (Signals.meanSquare(delayed) + Signals.TINY) / noise.size() / length,
          delayed);
    }
    double prior = PRIOR_SAMPLES * width;
    double share = prior / (prior + (double) noise.size() * length);
    double[][] shrunk = Signals.scaled(covariance, 1 - share);
    Signals.add(shrunk, share, separable(covariance, leads));
    Signals.add(shrunk, FLOOR, Matrices.identity(width));
    // The present's rows of the precision matrix are the prediction error, up to a mixing.
    double[][] errors = Arrays.copyOf(Matrices.inverse(shrunk), leads);
    double[][] present = Signals.map(errors, row -> Arrays.copyOf(row, leads));
    return Matrices.times(Matrices.whitener(present), errors);
  }

  /** The nearest covariance in which every spatial component has the same spectrum. */
  private double[][] separable(double[][] covariance, int leads) {
    double[][] space = block(covariance, leads, 0, 0);
    double[][] floored = Signals.scaled(Matrices.identity(leads), 1e-6);
    Signals.add(floored, 1, space);
    double[][] precision = Matrices.inverse(floored);
    double[][] time =
        Signals.matrix(
            order + 1,
            i ->
                Signals.of(
                    order + 1,
                    j -> Signals.dot(block(covariance, leads, i, j), precision) / leads));
    return Signals.matrix(
        covariance.length,
        a ->
            Signals.of(
                covariance.length, b -> time[a / leads][b / leads] * space[a % leads][b % leads]));
  }

  private static double[][] block(double[][] matrix, int size, int row, int column) {
    return Signals.matrix(
        size, a -> Arrays.copyOfRange(matrix[row * size + a], column * size, (column + 1) * size));
  }
}

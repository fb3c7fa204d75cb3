package dev.phaselock.dsp.causal;

import java.util.Arrays;

/**
 * The angle that holds nine in ten phase errors, if what an estimate misses is circular Gaussian.
 */
final class PhaseInterval {
  /** With no knowledge the error is uniform. */
  static final double WIDEST_RAD = 0.9 * Math.PI;

  private static final int STEPS = 162;
  private static final int NODES = 64;

  /** Entry i is the confidence at which the half-width is {@code STEPS - i} degrees. */
  private static final double[] CONFIDENCES = new double[STEPS];

  static {
    Arrays.setAll(CONFIDENCES, i -> i == 0 ? 0 : confidenceFor(Math.toRadians(STEPS - i)));
  }

  private PhaseInterval() {}

  /** The confidence is the estimate's amplitude over the RMS of what it misses. */
  static double halfWidthRad(double confidence) {
    int found = Arrays.binarySearch(CONFIDENCES, confidence);
    int below = found >= 0 ? found : -found - 2;
    if (below == STEPS - 1) {
      return Math.toRadians(CONFIDENCES[below] / confidence);
    }
    double part = (confidence - CONFIDENCES[below]) / (CONFIDENCES[below + 1] - CONFIDENCES[below]);
    // A narrow interval is inverse to the confidence, so there the inverse is interpolated.
    double inverse = below == 0 ? 1 : CONFIDENCES[below + 1] / confidence;
    return Math.toRadians(STEPS - below - part * inverse);
  }

  private static double confidenceFor(double halfWidthRad) {
    // P(|error| > w) = (1/π) ∫ exp(-confidence² sin²w / sin²φ) dφ, from 0 to π - w.
    double span = Math.PI - halfWidthRad;
    double[] rates = new double[NODES];
    Arrays.setAll(
        rates, n -> Math.pow(Math.sin(halfWidthRad) / Math.sin(span * (n + 0.5) / NODES), 2));
    double square = 0;
    // The integral is convex in the square, so Newton's steps rise to the root.
    for (int step = 0; step < 24; step++) {
      double outside = 0;
      double slope = 0;
      for (double rate : rates) {
        double term = Math.exp(-square * rate) * span / (NODES * Math.PI);
        outside += term;
        slope += rate * term;
      }
      square += (outside - 0.1) / slope;
    }
    return Math.sqrt(square);
  }
}

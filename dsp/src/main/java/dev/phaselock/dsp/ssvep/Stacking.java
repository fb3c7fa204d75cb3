package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the weights with which the experts' summed scores are log-probabilities, from trials that
 * the experts have not seen. It is a logistic regression whose weights are not negative.
 */
final class Stacking {
  /** The share of trials in which a person looks at another target than the one cued. */
  private static final double LAPSES = 0.005;

  private static final int SWEEPS = 40;

  /** By trial, expert and target. */
  private final List<double[][]> scores = new ArrayList<>();

  private final List<Integer> labels = new ArrayList<>();

  static double[] probabilities(double[] logits) {
    double total = Signals.logSumExp(logits);
    return Signals.of(
        logits.length, k -> (1 - LAPSES) * Math.exp(logits[k] - total) + LAPSES / logits.length);
  }

  void add(List<Expert> experts, double[][] epoch, int label) {
    scores.add(
        Signals.matrix(
            experts.size(), e -> Signals.centred(experts.get(e).scorer().scores(epoch))));
    labels.add(label);
  }

  /** The most probable weights. Without trials they are the usual ones, and 0 if there are none. */
  double[] weights(List<Expert> experts) {
    double[] usual = Signals.of(experts.size(), e -> known(experts.get(e).usualWeight(), 2, e));
    double[] deviations =
        Signals.of(experts.size(), e -> known(experts.get(e).weightDeviation(), 3, e));
    double[] weights = usual.clone();
    for (int sweep = 0; sweep < SWEEPS && !scores.isEmpty(); sweep++) {
      for (int e = 0; e < weights.length; e++) {
        if (deviations[e] > 0) {
          weights[e] = Math.max(0, weights[e] + newtonStep(weights, e, usual[e], deviations[e]));
        }
      }
    }
    return weights;
  }

  /** The probability that each trial, in the order in which they were added, gets its own label. */
  double[] labelProbabilities(double[] weights) {
    return Signals.of(
        scores.size(),
        i ->
            probabilities(Matrices.times(new double[][] {weights}, scores.get(i))[0])[
                labels.get(i)]);
  }

  /** The value, or else the weight that gives the expert's scores this standard deviation. */
  private double known(double value, double spread, int expert) {
    if (!Double.isNaN(value)) {
      return value;
    }
    double power = 0;
    for (double[][] trial : scores) {
      power += Signals.meanSquare(new double[][] {trial[expert]}) / scores.size();
    }
    return power > 0 ? spread / Math.sqrt(power) : 0;
  }

  private double newtonStep(double[] weights, int expert, double usual, double deviation) {
    double curvature = 1 / (deviation * deviation);
    double slope = (usual - weights[expert]) * curvature;
    for (int i = 0; i < scores.size(); i++) {
      double[] own = scores.get(i)[expert];
      double[] logits = Matrices.times(new double[][] {weights}, scores.get(i))[0];
      double total = Signals.logSumExp(logits);
      double[] shares = Signals.of(logits.length, k -> Math.exp(logits[k] - total));
      double mean = Signals.dot(shares, own);
      double attended = (1 - LAPSES) * shares[labels.get(i)];
      double notLapsed = attended / (attended + LAPSES / logits.length);
      slope += notLapsed * (own[labels.get(i)] - mean);
      curvature += notLapsed * (Signals.dot(shares, Signals.product(own, own)) - mean * mean);
    }
    // Far from the optimum the curvature misleads.
    return Math.max(-deviation / 2, Math.min(deviation / 2, slope / curvature));
  }
}

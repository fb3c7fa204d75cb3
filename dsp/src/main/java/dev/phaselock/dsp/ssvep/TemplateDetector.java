package dev.phaselock.dsp.ssvep;

import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * Tests a whitened trial for each template. The product of the two has a mean if the template is
 * there, and its slow swings show the trial's own noise at the template's frequencies.
 */
final class TemplateDetector implements Detector {
  /** The swings up to this frequency measure the noise. */
  private static final double NOISE_HZ = 6;

  private static final int FEWEST_SWINGS = 4;

  /** The slowest swings show a rhythm such as alpha, which the mean may share. */
  private static final int SLOWEST_SWINGS = 2;

  /** The variance of a response's standard score, over that of noise. */
  private static final double RESPONSE_VARIANCE = 16;

  private final UnaryOperator<double[][]> whiten;
  private final double[][][] directions;
  private final double[][] swings;
  private final double rateHz;

  TemplateDetector(
      UnaryOperator<double[][]> whiten, double[][][] templates, double[][] shared, double rateHz) {
    this.whiten = whiten;
    this.rateHz = rateHz;
    // Rest may or may not have the response that all targets share, so that must count for nothing.
    directions = Signals.each(templates.length, k -> apart(templates[k], shared));
    int length = shared[0].length;
    int count = Math.max(FEWEST_SWINGS, (int) (NOISE_HZ * length / rateHz));
    swings =
        Signals.matrix(
            2 * count,
            j ->
                Signals.of(
                    length, n -> Math.sqrt(2) * Math.cos(Math.PI * (j + 1) * (n + 0.5) / length)));
  }

  @Override
  public double presence(double[][] epoch) {
    double[][] white = whiten.apply(epoch);
    double[] calm = Evoked.calm(white, rateHz);
    double[] weights = Signals.product(calm, calm);
    return presence(Signals.of(directions.length, k -> score(white, weights, directions[k])));
  }

  @Override
  public double[] atRest(Random random, int trials) {
    double[][] mixing =
        Matrices.root(
            Signals.matrix(
                directions.length,
                i ->
                    Signals.of(
                        directions.length, j -> Signals.cosine(directions[i], directions[j]))));
    return Signals.of(
        trials,
        n ->
            presence(
                Matrices.times(mixing, Signals.of(mixing[0].length, i -> random.nextGaussian()))));
  }

  /** Standard normal, or smaller, if the template is absent. */
  private double score(double[][] white, double[] weights, double[][] direction) {
    double[] product = new double[weights.length];
    double[] energy = new double[weights.length];
    for (int c = 0; c < white.length; c++) {
      for (int n = 0; n < weights.length; n++) {
        product[n] += weights[n] * white[c][n] * direction[c][n];
        energy[n] += weights[n] * direction[c][n] * direction[c][n];
      }
    }
    double sum = Signals.sum(product);
    Signals.add(product, -sum / (Signals.sum(energy) + Signals.TINY), energy);
    double[] noise = Matrices.times(swings, product);
    double slowest = Signals.sum(Signals.of(2 * SLOWEST_SWINGS, j -> noise[j] * noise[j]));
    double variance =
        Math.max(Signals.dot(noise, noise) / noise.length, slowest / (2 * SLOWEST_SWINGS));
    // Student's t as a normal deviate, by Wallace's approximation.
    double ratio = sum * sum / (noise.length * variance + Signals.TINY);
    return Math.copySign(Math.sqrt((noise.length - 0.5) * Math.log1p(ratio)), sum);
  }

  /** Under a response, a score is the modulus of a normal variable with a larger variance. */
  private static double presence(double[] scores) {
    double share = RESPONSE_VARIANCE / (1 + RESPONSE_VARIANCE);
    double scale = Math.log(2) - Math.log1p(RESPONSE_VARIANCE) / 2;
    return Signals.logSumExp(
        Signals.of(scores.length, k -> scale + share * scores[k] * Math.abs(scores[k]) / 2));
  }

  private static double[][] apart(double[][] template, double[][] shared) {
    double along = Signals.dot(template, shared) / (Signals.dot(shared, shared) + Signals.TINY);
    return Signals.minus(template, Signals.scaled(shared, along));
  }
}

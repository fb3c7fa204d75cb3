package dev.phaselock.dsp.ssvep;

/**
 * The log-likelihood of each template in white noise whose level varies within the trial. A
 * response may be stronger or later than its template, and both are integrated out.
 */
final class Likelihood implements Scorer {
  private static final double GAIN_DEVIATION = 0.3;
  private static final double DELAY_DEVIATION_S = 0.002;

  /** A direction is loud if it has this many times the median power. */
  private static final double LOUD_RATIO = 2;

  /** The calibration's noise counts for so many of the trial's samples. */
  private static final double PRIOR_SAMPLES = 150;

  private final double[][][] templates;
  private final double[][][] slopes;
  private final double[][] shared;
  private final double rateHz;

  Likelihood(double[][][] templates, double[][] shared, double rateHz) {
    this.templates = templates;
    this.shared = shared;
    this.rateHz = rateHz;
    slopes =
        Signals.each(templates.length, k -> Signals.map(templates[k], row -> slope(row, rateHz)));
  }

  @Override
  public double[] scores(double[][] white) {
    double[] calm = Evoked.calm(white, rateHz);
    double[] weights = Signals.product(calm, calm);
    double[][] signal = Signals.minus(white, shared);
    return Signals.of(templates.length, k -> score(signal, weights, templates[k], slopes[k]));
  }

  /**
   * The scores once the trial's own spatial noise is allowed for, such as a loose electrode's: its
   * loudest directions are lowered, and the rest is whitened as far as one trial can tell.
   */
  double[] adaptedScores(double[][] white) {
    Matrices.Eigen axes = Matrices.eigen(Matrices.gram(white));
    double limit = LOUD_RATIO * axes.values[(axes.values.length - 1) / 2] + Signals.TINY;
    double[][] muting =
        Signals.matrix(
            white.length,
            i ->
                Signals.scaled(
                    axes.vectors[i], Math.sqrt(limit / Math.max(limit, axes.values[i]))));
    double[] calm = Evoked.calm(Matrices.times(muting, white), rateHz);
    double[][] signal = Signals.minus(white, shared);
    double[][] even =
        Signals.map(Matrices.times(muting, signal), row -> Signals.product(row, calm));
    double total = PRIOR_SAMPLES + calm.length;
    double[][] covariance = Signals.scaled(Matrices.identity(white.length), PRIOR_SAMPLES / total);
    Matrices.addGram(covariance, 1 / total, even);
    double[][] mix = Matrices.times(Matrices.whitener(covariance), muting);
    double[][] mixed = Matrices.times(mix, signal);
    double[] weights = Signals.product(calm, calm);
    return Signals.of(
        templates.length,
        k -> {
          double[][] template = Matrices.times(mix, templates[k]);
          return score(mixed, weights, template, Signals.map(template, row -> slope(row, rateHz)));
        });
  }

  private static double score(
      double[][] signal, double[] weights, double[][] template, double[][] slope) {
    double misfit = 0;
    double alongGain = 0;
    double alongDelay = 0;
    double gainGain = 1;
    double gainDelay = 0;
    double delayDelay = 1;
    for (int c = 0; c < signal.length; c++) {
      for (int n = 0; n < weights.length; n++) {
        double error = signal[c][n] - template[c][n];
        double gain = GAIN_DEVIATION * template[c][n];
        double delay = DELAY_DEVIATION_S * slope[c][n];
        misfit += weights[n] * error * error;
        alongGain += weights[n] * error * gain;
        alongDelay += weights[n] * error * delay;
        gainGain += weights[n] * gain * gain;
        gainDelay += weights[n] * gain * delay;
        delayDelay += weights[n] * delay * delay;
      }
    }
    // Woodbury's identity for the two directions in which the response may stray.
    double determinant = gainGain * delayDelay - gainDelay * gainDelay;
    double excused =
        (alongGain * alongGain * delayDelay
                - 2 * alongGain * alongDelay * gainDelay
                + alongDelay * alongDelay * gainGain)
            / determinant;
    return (excused - misfit - Math.log(determinant)) / 2;
  }

  private static double[] slope(double[] row, double rateHz) {
    int last = row.length - 1;
    return Signals.of(
        row.length, n -> (row[Math.min(last, n + 1)] - row[Math.max(0, n - 1)]) * rateHz / 2);
  }
}

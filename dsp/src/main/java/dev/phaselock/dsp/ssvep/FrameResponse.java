package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Explains all targets at once by two impulse responses, to a display's switching on and off. How
 * the display rounds a flicker to frames is not known, so the usual ways are compared. Where none
 * fits, as with LEDs, the evidence shrinks the fit to nothing.
 */
final class FrameResponse {
  private static final double SHORTEST_LAG_S = 0.04;
  private static final double LONGEST_LAG_S = 0.3;

  /** The prior on an impulse response is a bell around the usual visual latency. */
  private static final double USUAL_LAG_S = 0.14;

  private static final double LAG_SPREAD_S = 0.07;

  /** A cosine or a sine, with a frame on the edge counted before it or after. */
  private static final double[] ROUNDINGS_RAD = {0, -1e-6, Math.PI / 2, Math.PI / 2 - 1e-6};

  private static final double[] VARIANCES =
      Signals.of(25, i -> i == 0 ? 0 : Math.scalb(1.0, i - 15));

  private final double[][][] fitted;
  private double logEvidence;

  /** Bayesian ridge regression of each component, with the variance that has the most evidence. */
  private FrameResponse(double[][][] regressors, Evoked evoked) {
    int width = regressors[0].length;
    double[][] centre = Signals.mean(evoked.means);
    double[][] gram = new double[width][width];
    double[][] moments = new double[centre.length][width];
    for (int k = 0; k < regressors.length; k++) {
      Matrices.addGram(gram, evoked.count(k), regressors[k]);
      double[][] contrast = Signals.minus(evoked.means[k], centre);
      Signals.add(moments, evoked.count(k), Matrices.timesTransposed(contrast, regressors[k]));
    }
    Matrices.Eigen modes = Matrices.eigen(gram);
    double[][] weights =
        Signals.map(
            Matrices.timesTransposed(moments, modes.vectors), row -> shrunk(row, modes.values));
    double[][] responses = Matrices.times(weights, modes.vectors);
    fitted = Signals.each(regressors.length, k -> Matrices.times(responses, regressors[k]));
  }

  /** Each target's departure from the mean of all, as far as its frames explain it. */
  static double[][][] fit(Experiment experiment, Passband passband, Evoked evoked) {
    List<FrameResponse> fits = new ArrayList<>();
    if (experiment.highestHz() <= experiment.tuning().refreshHz() / 2) {
      for (double roundingRad : ROUNDINGS_RAD) {
        fits.add(new FrameResponse(regressors(experiment, passband, roundingRad), evoked));
      }
    }
    return fits.stream()
        .max(Comparator.comparingDouble(fit -> fit.logEvidence))
        .map(fit -> fit.fitted)
        .orElseGet(
            () -> new double[evoked.means.length][evoked.means[0].length][passband.length()]);
  }

  private double[] shrunk(double[] moments, double[] eigenvalues) {
    double[] evidence = new double[VARIANCES.length];
    for (int v = 0; v < evidence.length; v++) {
      for (int i = 0; i < moments.length; i++) {
        double ratio = VARIANCES[v] * eigenvalues[i];
        evidence[v] += VARIANCES[v] * moments[i] * moments[i] / (1 + ratio) - Math.log1p(ratio);
      }
    }
    Choice best = Choice.of(evidence);
    logEvidence += best.score();
    double variance = VARIANCES[best.target()];
    return Signals.of(moments.length, i -> variance * moments[i] / (1 + variance * eigenvalues[i]));
  }

  /** By target: the band-limited edges at each lag, first the rising and then the falling ones. */
  private static double[][][] regressors(
      Experiment experiment, Passband passband, double roundingRad) {
    double refreshHz = experiment.tuning().refreshHz();
    double lagsPerS = 2.2 * passband.highHz();
    int lags = (int) Math.ceil((LONGEST_LAG_S - SHORTEST_LAG_S) * lagsPerS);
    double[] timesS = passband.timesS();
    int frames = (int) (timesS[timesS.length - 1] * refreshHz) + 1;
    double[][] edges =
        Signals.matrix(
            experiment.targets().size(),
            k -> edges(experiment.targets().get(k), frames, refreshHz, roundingRad));
    double[][][] regressors = new double[edges.length][2 * lags][timesS.length];
    for (int n = 0; n < timesS.length; n++) {
      int first = Math.max(0, (int) ((timesS[n] - LONGEST_LAG_S - SHORTEST_LAG_S) * refreshHz));
      for (int frame = first; frame <= timesS[n] * refreshHz; frame++) {
        double[] pulse = pulse(timesS[n] - frame / refreshHz, lags, lagsPerS);
        for (int k = 0; k < edges.length; k++) {
          double edge = edges[k][frame];
          for (int lag = 0; edge != 0 && lag < lags; lag++) {
            regressors[k][edge > 0 ? lag : lags + lag][n] += Math.abs(edge) * pulse[lag];
          }
        }
      }
    }
    double[][] centre = Signals.mean(regressors);
    return Signals.each(edges.length, k -> Signals.minus(regressors[k], centre));
  }

  /** The change in the number of lit fields at each frame. */
  private static double[] edges(Target target, int frames, double refreshHz, double roundingRad) {
    double[] lit = new double[frames];
    for (Flicker flicker : target.flickers()) {
      Signals.add(
          lit,
          1,
          Signals.of(
              frames, i -> Flicker.isLit(flicker.phaseRadAt(i / refreshHz) + roundingRad) ? 1 : 0));
    }
    return Signals.of(frames, i -> lit[i] - (i == 0 ? 0 : lit[i - 1]));
  }

  private static double[] pulse(double ageS, int lags, double lagsPerS) {
    return Signals.of(
        lags,
        lag -> {
          double lagS = SHORTEST_LAG_S + lag / lagsPerS;
          double angle = Math.PI * (ageS - lagS) * lagsPerS;
          double prior = Math.exp(-0.5 * Math.pow((lagS - USUAL_LAG_S) / LAG_SPREAD_S, 2));
          return angle == 0 ? prior : prior * Math.sin(angle) / angle;
        });
  }
}

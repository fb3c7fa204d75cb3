package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.List;

/**
 * Gaussian-process regression of phasors on frequency. Each is a smooth part, a part of its own and
 * noise. The two variances and the smoothness are unknown, so the result is averaged over a grid of
 * them by their posterior probability.
 */
final class Smoother {
  private static final double[] SMOOTHNESS_HZ = {1.5, 4, 12};

  /** Zero, and then the powers of two from 1/32 to 16384 times the noise of a mean. */
  private static final double[] VARIANCES =
      Signals.of(21, i -> i == 0 ? 0 : Math.scalb(1.0, i - 6));

  /** Prior odds of e³ against each grid point above zero: a part is as likely absent as present. */
  private static final double PRESENCE_COST = 3;

  private final double[] rootCounts;
  private final List<Matrices.Eigen> kernels = new ArrayList<>();

  /** Each phasor is the mean of so many trials. */
  Smoother(double[] frequenciesHz, double[] counts) {
    int size = counts.length;
    double meanCount = Signals.sum(counts) / size;
    rootCounts = Signals.of(size, i -> Math.sqrt(counts[i]));
    for (double smoothnessHz : SMOOTHNESS_HZ) {
      double[][] kernel = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          double distance = (frequenciesHz[i] - frequenciesHz[j]) / smoothnessHz;
          kernel[i][j] =
              rootCounts[i] * rootCounts[j] / meanCount * Math.exp(-0.5 * distance * distance);
        }
      }
      kernels.add(Matrices.eigen(kernel));
    }
  }

  Complex[] posteriorMean(Complex[] phasors, double trialNoisePower) {
    int size = phasors.length;
    double[] scales = Signals.scaled(rootCounts, 1 / Math.sqrt(trialNoisePower));
    double[][] observed = {
      Signals.of(size, i -> phasors[i].re() * scales[i]),
      Signals.of(size, i -> phasors[i].im() * scales[i])
    };
    double[][][] modes =
        Signals.each(
            kernels.size(), s -> Matrices.timesTransposed(observed, kernels.get(s).vectors));
    double[][] evidence =
        Signals.matrix(kernels.size(), s -> logEvidence(kernels.get(s).values, modes[s]));
    double best =
        Choice.of(Signals.of(evidence.length, s -> Choice.of(evidence[s]).score())).score();
    double[][] mean = new double[2][size];
    double total = 0;
    for (int s = 0; s < kernels.size(); s++) {
      double[] gains = new double[size];
      for (int point = 0; point < evidence[s].length; point++) {
        double weight = Math.exp(evidence[s][point] - best);
        total += weight;
        for (int i = 0; i < size; i++) {
          double variance = variance(point, kernels.get(s).values[i]);
          gains[i] += weight * variance / (1 + variance);
        }
      }
      double[][] kept = Signals.map(modes[s], row -> Signals.product(row, gains));
      Signals.add(mean, 1, Matrices.times(kept, kernels.get(s).vectors));
    }
    Complex[] result = new Complex[size];
    for (int i = 0; i < size; i++) {
      result[i] = new Complex(mean[0][i], mean[1][i]).times(1 / (total * scales[i]));
    }
    return result;
  }

  private static double[] logEvidence(double[] eigenvalues, double[][] modes) {
    double[] evidence = new double[VARIANCES.length * VARIANCES.length];
    for (int point = 0; point < evidence.length; point++) {
      int parts = Math.min(1, point / VARIANCES.length) + Math.min(1, point % VARIANCES.length);
      evidence[point] = -PRESENCE_COST * parts;
      for (int i = 0; i < eigenvalues.length; i++) {
        double total = 1 + variance(point, eigenvalues[i]);
        evidence[point] -=
            Math.log(total) + (modes[0][i] * modes[0][i] + modes[1][i] * modes[1][i]) / total;
      }
    }
    return evidence;
  }

  private static double variance(int point, double eigenvalue) {
    return VARIANCES[point / VARIANCES.length] * eigenvalue + VARIANCES[point % VARIANCES.length];
  }
}

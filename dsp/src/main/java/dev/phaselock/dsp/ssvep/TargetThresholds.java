package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Joins detectors, and finds the thresholds that give stated rates of false alarms. */
final class TargetThresholds {
  private static final int SIMULATED_TRIALS = 4000;

  /** The tail beyond this many of the simulated trials is extended as an exponential. */
  private static final int TAIL_TRIALS = 80;

  private final List<Detector> detectors;
  private final double[] logShares;

  /** Each share is the prior probability that its detector describes the response. */
  TargetThresholds(List<Detector> detectors, double... shares) {
    this.detectors = detectors;
    logShares = Signals.of(shares.length, i -> Math.log(shares[i]));
  }

  static TargetThresholds of(Detector detector) {
    return new TargetThresholds(List.of(detector), 1);
  }

  /** The log-odds of some target. */
  double presence(double[][] epoch) {
    return Signals.logSumExp(
        Signals.of(logShares.length, i -> logShares[i] + detectors.get(i).presence(epoch)));
  }

  /**
   * The presence that each of these shares of rest exceeds. The detectors are simulated as if they
   * were independent, which errs towards fewer false alarms.
   */
  double[] thresholds(double... falseAlarms) {
    Random random = new Random(1);
    double[][] each =
        Signals.matrix(logShares.length, i -> detectors.get(i).atRest(random, SIMULATED_TRIALS));
    double[] joined =
        Signals.of(
            SIMULATED_TRIALS,
            n -> Signals.logSumExp(Signals.of(each.length, i -> logShares[i] + each[i][n])));
    Arrays.sort(joined);
    return Signals.of(falseAlarms.length, i -> upperQuantile(joined, falseAlarms[i]));
  }

  private static double upperQuantile(double[] sorted, double share) {
    double above = share * sorted.length;
    if (above >= TAIL_TRIALS) {
      return sorted[Math.max(0, sorted.length - 1 - (int) above)];
    }
    double start = sorted[sorted.length - 1 - TAIL_TRIALS];
    double excess =
        Signals.sum(Signals.of(TAIL_TRIALS, i -> sorted[sorted.length - 1 - i] - start));
    return start + excess / TAIL_TRIALS * Math.log(TAIL_TRIALS / above);
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A method at work on windows of one length.
 *
 * @param targets the index in the experiment of each target that it scores
 * @param leads the signal of an epoch, or nothing if no lead is live
 */
record Reader(
    int[] targets,
    Function<Epoch, Optional<double[][]>> leads,
    Function<double[][], Ranking> ranking,
    Supplier<TargetThresholds> gate) {
  /** Without a model: what the lines' log-likelihood, and a second of fbcca's score, count for. */
  private static final double LINE_WEIGHT = 0.5;

  private static final double FBCCA_WEIGHT = 6;

  /** The targets' scores, and their probabilities, which are NaN where they cannot be known. */
  record Ranking(double[] scores, double[] probabilities) {
    static Ranking withoutProbabilities(double[] scores) {
      return new Ranking(scores, Signals.of(scores.length, k -> Double.NaN));
    }
  }

  static Reader uncalibrated(Method method, Experiment window) {
    Scorer scorer = method.scorer(window);
    LineDetector detector = LineDetector.uncalibrated(window);
    return new Reader(
        IntStream.range(0, window.targets().size()).toArray(),
        epoch -> epoch.liveLeads(window.windowSamples()),
        // The other methods go by phase alone, and only calibration shows if the latency is right.
        method instanceof Fbcca
            ? epoch -> byFrequency(window, scorer.scores(epoch), detector.logRatios(epoch))
            : epoch -> Ranking.withoutProbabilities(scorer.scores(epoch)),
        () -> TargetThresholds.of(detector));
  }

  /** Throws {@link IllegalArgumentException} if the parameters are damaged. */
  static Reader calibrated(
      Method method, Experiment window, int recorded, Parameters learned, boolean hasMarkers) {
    int[] known = learned.getIndices(Calibration.TARGETS, window.targets().size());
    Experiment narrowed = window.withTargets(known);
    ModelLeads leads = new ModelLeads(window, recorded, learned);
    return new Reader(
        known,
        leads::complete,
        ranking(method, narrowed, leads.size(), learned, hasMarkers),
        () ->
            !LineDetector.isIn(learned)
                ? TargetThresholds.of(LineDetector.uncalibrated(narrowed))
                : hasMarkers
                    ? method.gate(narrowed, leads.size(), learned)
                    : TargetThresholds.of(
                        LineDetector.calibrated(narrowed, leads.size(), learned, false)));
  }

  private static Function<double[][], Ranking> ranking(
      Method method, Experiment window, int leads, Parameters learned, boolean hasMarkers) {
    if (!learned.has(Calibration.WEIGHTS)) {
      Scorer scorer = method.scorer(window, leads, learned);
      return epoch -> Ranking.withoutProbabilities(scorer.scores(epoch));
    }
    if (!hasMarkers) {
      List<Expert> experts = method.slidingExperts(window, leads, learned);
      return weighed(experts, learned.get(Calibration.SLIDING_WEIGHTS, 1, experts.size())[0]);
    }
    List<Expert> experts = method.experts(window, leads, learned);
    double[][] anchors = learned.get(Calibration.WEIGHTS, Parameters.ANY, 1 + experts.size());
    return weighed(experts, interpolated(anchors, window.windowSamples()));
  }

  private static Function<double[][], Ranking> weighed(List<Expert> experts, double[] weights) {
    if (experts.size() == 1) {
      // A lone method keeps its own scale.
      return epoch -> {
        double[] scores = experts.get(0).scorer().scores(epoch);
        return weights[0] > 0
            ? new Ranking(scores, Stacking.probabilities(Signals.scaled(scores, weights[0])))
            : Ranking.withoutProbabilities(scores);
      };
    }
    return epoch -> {
      double[][] scores =
          Signals.matrix(experts.size(), e -> experts.get(e).scorer().scores(epoch));
      double[] sum = Signals.centred(Matrices.times(new double[][] {weights}, scores)[0]);
      return new Ranking(sum, Stacking.probabilities(sum));
    };
  }

  /** Each anchor is a window's samples and then its weights. The longest comes first. */
  private static double[] interpolated(double[][] anchors, int samples) {
    int next = 0;
    while (next < anchors.length - 1 && anchors[next][0] > samples) {
      next++;
    }
    double[] row = anchors[next].clone();
    if (next > 0 && row[0] < samples) {
      double share = (samples - row[0]) / (anchors[next - 1][0] - row[0]);
      row = Signals.scaled(row, 1 - share);
      Signals.add(row, share, anchors[next - 1]);
    }
    return Arrays.copyOfRange(row, 1, row.length);
  }

  /** Targets of one frequency share its probability evenly. */
  private static Ranking byFrequency(Experiment window, double[] scores, double[] logRatios) {
    double[] logits = new double[scores.length];
    for (List<Integer> group : window.targetsByFrequency()) {
      double best = group.stream().mapToDouble(k -> scores[k]).max().orElseThrow();
      for (int k : group) {
        logits[k] = LINE_WEIGHT * logRatios[k] + FBCCA_WEIGHT * window.windowS() * best;
      }
    }
    return new Ranking(scores, Stacking.probabilities(logits));
  }
}

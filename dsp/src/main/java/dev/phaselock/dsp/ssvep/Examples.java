package dev.phaselock.dsp.ssvep;

import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Calibration trials at some step of their processing, with their targets. */
final class Examples {
  private final double[][][] signals;
  private final int[] labels;
  private final int[] counts;

  Examples(double[][][] signals, int[] labels, int targets) {
    this.signals = signals;
    this.labels = labels;
    counts = new int[targets];
    for (int label : labels) {
      counts[label]++;
    }
  }

  int size() {
    return signals.length;
  }

  int targets() {
    return counts.length;
  }

  int leads() {
    return signals[0].length;
  }

  double[][] signal(int trial) {
    return signals[trial];
  }

  int label(int trial) {
    return labels[trial];
  }

  int count(int target) {
    return counts[target];
  }

  double[][][] of(int target) {
    return IntStream.range(0, size())
        .filter(i -> labels[i] == target)
        .mapToObj(i -> signals[i])
        .toArray(double[][][]::new);
  }

  Examples where(IntPredicate trial) {
    int[] kept = IntStream.range(0, size()).filter(trial).toArray();
    return new Examples(
        Signals.each(kept.length, i -> signals[kept[i]]),
        IntStream.of(kept).map(i -> labels[i]).toArray(),
        targets());
  }

  boolean hasEveryTarget() {
    return IntStream.of(counts).allMatch(count -> count > 0);
  }

  Examples map(UnaryOperator<double[][]> step) {
    return new Examples(Signals.each(size(), i -> step.apply(signals[i])), labels, targets());
  }

  double[][][] means() {
    return Signals.each(targets(), k -> Signals.mean(of(k)));
  }

  /** The leads' second moments over all trials. */
  double[][] covariance() {
    double[][] sum = new double[leads()][leads()];
    for (double[][] signal : signals) {
      Matrices.addGram(sum, 1.0 / size() / signal[0].length, signal);
    }
    return sum;
  }

  /** Whether enough trials are repeats for their differences to show the noise. */
  boolean hasRepeats() {
    return 2 * (size() - targets()) >= targets();
  }

  /**
   * What each repeated trial has beyond its target's mean, scaled to the variance of its noise.
   * With too few repeats, the trials themselves stand for the noise.
   */
  Examples noise(double[][][] means) {
    if (!hasRepeats()) {
      return this;
    }
    int[] repeated = IntStream.range(0, size()).filter(i -> counts[labels[i]] > 1).toArray();
    int[] theirLabels = IntStream.of(repeated).map(i -> labels[i]).toArray();
    double[][][] residuals =
        Signals.each(
            repeated.length,
            i -> {
              int k = theirLabels[i];
              double[][] residual = Signals.minus(signals[repeated[i]], means[k]);
              return Signals.scaled(residual, Math.sqrt(counts[k] / (counts[k] - 1.0)));
            });
    return new Examples(residuals, theirLabels, targets());
  }
}

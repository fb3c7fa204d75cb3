package dev.phaselock.dsp.ssvep;

/** Each target's mean response in whitened trials, and the noise about it. */
final class Evoked {
  /** About as long as a blink or a twitch. */
  private static final double BURST_S = 0.08;

  final double[][][] means;
  final Examples noise;
  private final Examples trials;

  private Evoked(double[][][] means, Examples noise, Examples trials) {
    this.means = means;
    this.noise = noise;
    this.trials = trials;
  }

  /** Averages with each moment weighted by the inverse of its power, which mutes artifacts. */
  static Evoked of(Examples white, Passband passband) {
    double[][][] means =
        Signals.each(white.targets(), k -> weightedMean(white.of(k), passband.rateHz()));
    double weight = 0;
    for (int i = 0; i < white.size(); i++) {
      weight +=
          Signals.meanSquare(new double[][] {calm(white.signal(i), passband.rateHz())})
              / white.size();
    }
    double typical = Math.sqrt(weight);
    Examples noise =
        white.noise(means).map(residual -> muted(residual, passband.rateHz(), typical));
    return new Evoked(means, noise, white);
  }

  /** The inverse of the signal's running root mean square. */
  static double[] calm(double[][] signal, double rateHz) {
    double[] power = new double[signal[0].length];
    for (double[] row : signal) {
      Signals.add(power, 1.0 / signal.length, Signals.product(row, row));
    }
    // One lead alone needs longer for as steady an estimate as eight.
    double[] running = Signals.smoothed(power, BURST_S * rateHz * Math.max(1, 8.0 / signal.length));
    return Signals.of(power.length, n -> 1 / Math.sqrt(running[n] + Signals.TINY));
  }

  int count(int target) {
    return trials.count(target);
  }

  /** The same with the components mixed. */
  Evoked mixed(double[][] axes) {
    return new Evoked(
        Signals.each(means.length, k -> Matrices.times(axes, means[k])),
        noise.map(residual -> Matrices.times(axes, residual)),
        trials);
  }

  double noisePower() {
    double power = 0;
    for (int i = 0; i < noise.size(); i++) {
      power += Signals.meanSquare(noise.signal(i)) / noise.size();
    }
    return power + 1e-6 * Signals.meanSquare(Signals.stack(means)) + Signals.TINY;
  }

  private static double[][] weightedMean(double[][][] trials, double rateHz) {
    double[][] sum = new double[trials[0].length][trials[0][0].length];
    double[] total = new double[sum[0].length];
    for (double[][] trial : trials) {
      double[] calm = calm(trial, rateHz);
      double[] weights = Signals.product(calm, calm);
      Signals.add(total, 1, weights);
      Signals.add(sum, 1, Signals.map(trial, row -> Signals.product(row, weights)));
    }
    return Signals.map(sum, row -> Signals.of(row.length, n -> row[n] / total[n]));
  }

  /** Lowers the moments that are louder than a typical trial, as the mean has done. */
  private static double[][] muted(double[][] residual, double rateHz, double typicalCalm) {
    double[] calm = calm(residual, rateHz);
    double[] gains = Signals.of(calm.length, n -> Math.min(1, calm[n] / typicalCalm));
    return Signals.map(residual, row -> Signals.product(row, gains));
  }
}

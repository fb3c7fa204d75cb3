package dev.phaselock.dsp.ssvep;

import java.util.function.IntFunction;

/**
 * What the trained methods see of an epoch: its passband, with the leads at equal power. A large
 * montage is first reduced, since a few minutes of trials cannot weigh that many leads.
 */
final class Frontend {
  private static final String MIX = "mix";
  private static final int MOST_LEADS = 16;
  private static final int REDUCED_LEADS = 10;

  final Passband passband;
  private final double[][] mix;

  Frontend(Experiment experiment, int leads, Parameters learned) {
    passband = new Passband(experiment);
    mix = learned.get(MIX, Parameters.ANY, leads);
  }

  /** Learns the mix, and returns the trials as {@link #apply} will give them. */
  static Examples learn(Experiment experiment, Examples trials, Parameters into) {
    Passband passband = new Passband(experiment);
    Examples filtered = trials.map(passband::apply);
    Examples windows = filtered.map(signal -> Signals.tail(signal, passband.length()));
    into.put(
        MIX,
        trials.leads() > MOST_LEADS
            ? reduction(experiment, windows, k -> new double[][][] {Signals.mean(windows.of(k))})
            : scaling(windows));
    double[][] mix = into.get(MIX, Parameters.ANY, trials.leads());
    return filtered.map(signal -> Matrices.times(mix, signal));
  }

  /** The same for a method that must see the leads as they were recorded. */
  static Examples unmixed(Experiment experiment, Examples trials, Parameters into) {
    into.put(MIX, Matrices.identity(trials.leads()));
    return trials.map(new Passband(experiment)::apply);
  }

  /** A mix for windows whose response need not be locked to the markers. */
  static double[][] unlockedMix(Experiment experiment, Examples windows) {
    return windows.leads() > MOST_LEADS
        ? reduction(experiment, windows, windows::of)
        : scaling(windows);
  }

  int components() {
    return mix.length;
  }

  double[][] apply(double[][] epoch) {
    return passband.apply(Matrices.times(mix, epoch));
  }

  private static double[][] scaling(Examples windows) {
    double[][] covariance = windows.covariance();
    double[][] scaling = Matrices.identity(windows.leads());
    for (int c = 0; c < scaling.length; c++) {
      scaling[c][c] = 1 / Math.sqrt(covariance[c][c] + Signals.TINY);
    }
    return scaling;
  }

  /** The mixtures in which each target's responses have the most of their power at its flicker. */
  private static double[][] reduction(
      Experiment experiment, Examples windows, IntFunction<double[][][]> responses) {
    Passband passband = new Passband(experiment);
    double[][] scatter = new double[windows.leads()][windows.leads()];
    for (int k = 0; k < windows.targets(); k++) {
      double[][] basis = passband.harmonicBasis(experiment.targets().get(k));
      double[][][] own = responses.apply(k);
      for (double[][] response : own) {
        Matrices.addGram(
            scatter,
            (double) windows.count(k) / own.length,
            Matrices.timesTransposed(response, basis));
      }
    }
    return Matrices.eigen(scatter, Matrices.ridged(windows.covariance(), 1e-3))
        .leading(REDUCED_LEADS);
  }
}

package dev.phaselock.dsp.ssvep;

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
        trials.leads() > MOST_LEADS ? reduction(experiment, passband, windows) : scaling(windows));
    double[][] mix = into.get(MIX, Parameters.ANY, trials.leads());
    return filtered.map(signal -> Matrices.times(mix, signal));
  }

  /** The same for a method that must see the leads as they were recorded. */
  static Examples unmixed(Experiment experiment, Examples trials, Parameters into) {
    into.put(MIX, Matrices.identity(trials.leads()));
    return trials.map(new Passband(experiment)::apply);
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

  /** The mixtures with the largest share of their power locked to the flickers. */
  private static double[][] reduction(Experiment experiment, Passband passband, Examples windows) {
    double[][][] means = windows.means();
    double[][] locked = new double[windows.leads()][windows.leads()];
    for (int k = 0; k < means.length; k++) {
      double[][] basis = passband.harmonicBasis(experiment.targets().get(k));
      Matrices.addGram(locked, windows.count(k), Matrices.timesTransposed(means[k], basis));
    }
    return Matrices.eigen(locked, Matrices.ridged(windows.covariance(), 1e-3))
        .leading(REDUCED_LEADS);
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.List;

/**
 * Filter-bank canonical correlation (Chen 2015). It is blind to phase, so targets that share a
 * frequency are ranked by the phase that the configured latency predicts.
 */
final class Fbcca extends Method {
  Fbcca() {
    super("fbcca");
  }

  @Override
  public boolean learns() {
    return false;
  }

  @Override
  public boolean canSlide() {
    return true;
  }

  @Override
  Scorer scorer(Experiment experiment) {
    Passband passband = new Passband(experiment);
    FilterBank bank = new FilterBank(experiment, passband);
    List<List<Integer>> groups = experiment.targetsByFrequency();
    double[][][] bases =
        Signals.each(
            groups.size(),
            g ->
                whitened(
                    passband.harmonicBasis(experiment.targets().get(groups.get(g).get(0))), 1e-9));
    return epoch -> {
      double[][] signal = passband.apply(epoch);
      double[] byFrequency = new double[groups.size()];
      for (int band = 0; band < bank.size(); band++) {
        double[][] white =
            whitened(Signals.tail(bank.apply(band, signal), passband.length()), 1e-6);
        for (int g = 0; g < bases.length; g++) {
          double[][] shared = Matrices.gram(Matrices.timesTransposed(bases[g], white));
          byFrequency[g] += FilterBank.weight(band) * Matrices.eigen(shared).values[0];
        }
      }
      double[] scores = new double[experiment.targets().size()];
      for (int g = 0; g < bases.length; g++) {
        List<Integer> group = groups.get(g);
        double[] match = group.size() == 1 ? new double[1] : phaseMatch(experiment, group, epoch);
        double best = Choice.of(match).score();
        for (int i = 0; i < match.length; i++) {
          scores[group.get(i)] = byFrequency[g] * (1 - (best - match[i]) / 2);
        }
      }
      return scores;
    };
  }

  /** Both sides lose their means: a reference has one unless the window holds whole cycles. */
  private static double[][] whitened(double[][] rows, double ridge) {
    return Matrices.orthonormal(Signals.map(rows, Signals::centred), ridge);
  }

  /** The cosine between the mean lead's phase and the one that each target would evoke. */
  private static double[] phaseMatch(Experiment experiment, List<Integer> group, double[][] epoch) {
    double[][] sum = Matrices.times(new double[][] {Signals.of(epoch.length, c -> 1)}, epoch);
    double frequencyHz = experiment.targets().get(group.get(0)).first().frequencyHz();
    double[][] kernel =
        FourierCoefficients.kernel(new Flicker(frequencyHz, 0), experiment.timesS());
    double measuredRad =
        FourierCoefficients.of(experiment.detrendedWindow(sum)[0], kernel).angleRad();
    return Signals.of(
        group.size(),
        i ->
            Math.cos(
                measuredRad
                    - experiment
                        .targets()
                        .get(group.get(i))
                        .first()
                        .phaseRadAt(-experiment.latencyS())));
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;

/** Filter-bank ensemble task-related component analysis (Nakanishi 2018). */
final class Etrca extends Method {
  private static final String MEANS = "means";
  private static final String FILTERS = "trca-filters-";

  Etrca() {
    super("etrca");
  }

  @Override
  public Optional<String> requirement(List<Target> targets) {
    return Optional.empty();
  }

  @Override
  void learn(Experiment experiment, Examples trials, Parameters into) {
    learnFilters(experiment, Frontend.learn(experiment, trials, into), into);
  }

  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    Frontend frontend = new Frontend(experiment, leads, learned);
    Scorer correlations = correlations(experiment, frontend, learned);
    return epoch -> correlations.scores(frontend.apply(epoch));
  }

  /** Learns from trials that have passed the front end. */
  static void learnFilters(Experiment experiment, Examples trials, Parameters into) {
    Passband passband = new Passband(experiment);
    FilterBank bank = new FilterBank(experiment, passband);
    into.putEach(MEANS, trials.means());
    for (int b = 0; b < bank.size(); b++) {
      int band = b;
      Examples windows = trials.map(signal -> window(bank.apply(band, signal), passband));
      into.put(FILTERS + (band + 1), Signals.matrix(trials.targets(), k -> filter(windows.of(k))));
    }
  }

  /** Scores an epoch that has passed the front end: the weighted sum of the bands' correlations. */
  static Scorer correlations(Experiment experiment, Frontend frontend, Parameters learned) {
    Passband passband = frontend.passband;
    FilterBank bank = new FilterBank(experiment, passband);
    int targets = experiment.targets().size();
    double[][][] means =
        learned.getEach(MEANS, targets, frontend.components(), passband.fullLength());
    double[][][] filters =
        Signals.each(
            bank.size(),
            b -> compact(learned.get(FILTERS + (b + 1), targets, frontend.components())));
    double[][][][] templates = new double[bank.size()][][][];
    for (int b = 0; b < bank.size(); b++) {
      int band = b;
      templates[b] =
          Signals.each(
              targets,
              k -> Matrices.times(filters[band], window(bank.apply(band, means[k]), passband)));
    }
    return signal -> {
      double[] scores = new double[targets];
      for (int band = 0; band < bank.size(); band++) {
        double[][] components =
            Matrices.times(filters[band], window(bank.apply(band, signal), passband));
        for (int k = 0; k < targets; k++) {
          scores[k] += FilterBank.weight(band) * Signals.cosine(components, templates[band][k]);
        }
      }
      return scores;
    };
  }

  private static double[][] window(double[][] signal, Passband passband) {
    return Signals.map(Signals.tail(signal, passband.length()), Signals::centred);
  }

  /**
   * Maximises the covariance between trials. That is the covariance of their sum less their own, so
   * the mean gives the same eigenvector without visiting each pair.
   */
  private static double[] filter(double[][][] trials) {
    double[][] own = new double[trials[0].length][trials[0].length];
    for (double[][] trial : trials) {
      Matrices.addGram(own, 1.0 / trials.length, trial);
    }
    return Matrices.eigen(Matrices.gram(Signals.mean(trials)), Matrices.ridged(own, 1e-4))
        .vectors[0];
  }

  /** At most one filter a lead, which gives the same correlations as the whole ensemble. */
  private static double[][] compact(double[][] ensemble) {
    Matrices.Eigen axes = Matrices.eigen(Matrices.gram(Matrices.transposed(ensemble)));
    return Signals.matrix(
        Math.min(ensemble.length, axes.values.length),
        i -> Signals.scaled(axes.vectors[i], Math.sqrt(axes.values[i])));
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.Arrays;

/**
 * Filter-bank task-discriminant component analysis (Liu 2021). Its delayed copies reach back into
 * the lead-in, where the paper's reach past the window and are padded with zeros.
 */
final class Tdca extends Method {
  private static final String MEANS = "means";
  private static final String FILTERS = "tdca-filters-";
  private static final double LONGEST_DELAY_S = 0.024;
  private static final int COMPONENTS = 8;

  Tdca() {
    super("tdca");
  }

  @Override
  void learn(Experiment experiment, Examples raw, Parameters into) {
    Examples trials = Frontend.learn(experiment, raw, into);
    Augmenter augmenter = new Augmenter(experiment);
    into.putEach(MEANS, trials.means());
    for (int b = 0; b < augmenter.bank.size(); b++) {
      int band = b;
      Examples delayed = trials.map(signal -> augmenter.delayed(band, signal));
      into.put(FILTERS + (band + 1), discriminants(delayed, augmenter));
    }
  }

  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    Frontend frontend = new Frontend(experiment, leads, learned);
    Augmenter augmenter = new Augmenter(experiment);
    int targets = experiment.targets().size();
    int width = frontend.components() * (augmenter.delays + 1);
    double[][][] means =
        learned.getEach(MEANS, targets, frontend.components(), frontend.passband.fullLength());
    double[][][] filters =
        Signals.each(
            augmenter.bank.size(), b -> learned.get(FILTERS + (b + 1), Parameters.ANY, width));
    double[][][][] templates = new double[filters.length][targets][][];
    for (int band = 0; band < filters.length; band++) {
      for (int k = 0; k < targets; k++) {
        double[][] components = Matrices.times(filters[band], augmenter.delayed(band, means[k]));
        templates[band][k] = augmenter.extended(components, k);
      }
    }
    return epoch -> {
      double[][] signal = frontend.apply(epoch);
      double[] scores = new double[targets];
      for (int band = 0; band < filters.length; band++) {
        double[][] components = Matrices.times(filters[band], augmenter.delayed(band, signal));
        for (int k = 0; k < targets; k++) {
          double correlation =
              Signals.cosine(augmenter.extended(components, k), templates[band][k]);
          scores[k] += FilterBank.weight(band) * correlation * Math.abs(correlation);
        }
      }
      return scores;
    };
  }

  /** Fisher's criterion, with the total scatter below: it has the same eigenvectors. */
  private static double[][] discriminants(Examples delayed, Augmenter augmenter) {
    double[][][] plain = delayed.means();
    double[][][] means = Signals.each(plain.length, k -> augmenter.extended(plain[k], k));
    double[][] centre = Signals.mean(means);
    double[][] between = new double[delayed.leads()][delayed.leads()];
    double[][] total = new double[delayed.leads()][delayed.leads()];
    for (double[][] mean : means) {
      Matrices.addGram(between, 1.0 / means.length, Signals.minus(mean, centre));
    }
    for (int i = 0; i < delayed.size(); i++) {
      double[][] trial = augmenter.extended(delayed.signal(i), delayed.label(i));
      Matrices.addGram(total, 1.0 / delayed.size(), Signals.minus(trial, centre));
    }
    Matrices.Eigen best = Matrices.eigen(between, Matrices.ridged(total, 1e-3));
    // With few leads most components hold only noise, and then score like the first one left out.
    int kept = Math.min(COMPONENTS, best.values.length - 1);
    return Signals.matrix(
        kept, i -> Signals.scaled(best.vectors[i], Math.sqrt(best.values[i] - best.values[kept])));
  }

  /** The paper's two augmentations. */
  private static final class Augmenter {
    private final FilterBank bank;
    private final int length;
    private final int delays;
    private final double[][][] bases;

    Augmenter(Experiment experiment) {
      Passband passband = new Passband(experiment);
      bank = new FilterBank(experiment, passband);
      length = passband.length();
      delays = (int) Math.round(LONGEST_DELAY_S * passband.rateHz());
      bases =
          Signals.each(
              experiment.targets().size(),
              k -> passband.harmonicBasis(experiment.targets().get(k)));
    }

    double[][] delayed(int band, double[][] signal) {
      return Signals.map(
          Signals.delayed(bank.apply(band, signal), length, delays), Signals::centred);
    }

    /** Each row, followed by its projection on the target's harmonics. */
    double[][] extended(double[][] rows, int target) {
      double[][] projected =
          Matrices.times(Matrices.timesTransposed(rows, bases[target]), bases[target]);
      return Signals.matrix(
          rows.length,
          i -> {
            double[] both = Arrays.copyOf(rows[i], 2 * length);
            System.arraycopy(projected[i], 0, both, length, length);
            return both;
          });
    }
  }
}

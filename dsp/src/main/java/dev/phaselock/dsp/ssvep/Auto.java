package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;

/**
 * With a model: the likelihood of each target's template in whitened noise, plus the correlations
 * of ensemble TRCA, whose filters follow what is peculiar to each target. Without one: the method
 * that suits the targets.
 */
final class Auto extends Method {
  private static final String WHITENER = "whitener";
  private static final String TEMPLATES = "templates";
  private static final String SHARED = "shared-response";
  private static final String TRCA_WEIGHT = "trca-weight";

  /** The log-likelihood that a second of perfect correlation counts for. Half or twice does too. */
  private static final double TRCA_NATS_PER_S = 10;

  Auto() {
    super("auto");
  }

  @Override
  public Optional<String> requirement(List<Target> targets) {
    return Optional.empty();
  }

  @Override
  public Optional<Method> uncalibrated(List<Target> targets) {
    return List.of(new PhaseDifference(), new CombPhase(), new Fbcca()).stream()
        .filter(method -> method.requirement(targets).isEmpty())
        .findFirst();
  }

  @Override
  void learn(Experiment experiment, Examples raw, Parameters into) {
    Passband passband = new Passband(experiment);
    Examples trials = Frontend.learn(experiment, raw, into);
    Innovations innovations = new Innovations(passband);
    double[][] whitener = innovations.learn(trials.noise(trials.means()));
    Evoked evoked = Evoked.of(trials.map(signal -> innovations.apply(whitener, signal)), passband);
    Templates templates = new Templates(experiment, passband, evoked);
    into.put(WHITENER, Matrices.times(templates.axes, whitener));
    into.putEach(TEMPLATES, templates.specific);
    into.put(SHARED, templates.shared);
    Etrca.learnFilters(experiment, trials, into);
    // TRCA's filters come from the agreement between repeats, so without repeats they are noise.
    double seconds = trials.hasRepeats() ? passband.length() / passband.rateHz() : 0;
    into.put(TRCA_WEIGHT, new double[] {TRCA_NATS_PER_S * seconds});
  }

  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    Frontend frontend = new Frontend(experiment, leads, learned);
    Passband passband = frontend.passband;
    Innovations innovations = new Innovations(passband);
    int size = frontend.components();
    double[][] whitener = learned.get(WHITENER, size, innovations.width(size));
    Likelihood likelihood =
        new Likelihood(
            learned.getEach(TEMPLATES, experiment.targets().size(), size, passband.length()),
            learned.get(SHARED, size, passband.length()),
            passband.rateHz());
    Scorer trca = Etrca.correlations(experiment, frontend, learned);
    double trcaWeight = learned.get(TRCA_WEIGHT, 1, 1)[0][0];
    return epoch -> {
      double[][] signal = frontend.apply(epoch);
      double[] scores = likelihood.scores(innovations.apply(whitener, signal));
      Signals.add(scores, trcaWeight, trca.scores(signal));
      return Signals.centred(scores);
    };
  }
}

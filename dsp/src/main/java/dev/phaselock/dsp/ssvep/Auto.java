package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;

/**
 * With a model, it weighs four kinds of evidence: the likelihood of each target's template in
 * whitened noise, the correlations of ensemble TRCA, the spectral lines, and the method that would
 * run without a model. The first two need the response locked to the markers.
 */
final class Auto extends Method {
  private static final String WHITENER = "whitener";
  private static final String TEMPLATES = "templates";
  private static final String SHARED = "shared-response";
  private static final String TRCA_WEIGHT = "trca-weight";

  /** The log-likelihood that a second of perfect correlation counts for. Half or twice does too. */
  private static final double TRCA_NATS_PER_S = 10;

  /** Templates count in full above the second share of locked power, and not below the first. */
  private static final double UNLOCKED = 0.2;

  private static final double LOCKED = 0.6;

  /** Leaves the lines a say in whether there is a target, for a trial whose marker is off. */
  private static final double MOST_TEMPLATE_SHARE = 0.8;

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
  public boolean canSlide() {
    return true;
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
  List<Expert> experts(Experiment experiment, int leads, Parameters learned) {
    double locked = trustInPhase(learned);
    Locked parts = new Locked(experiment, leads, learned);
    double trcaWeight = parts.trcaWeight > 0 ? TRCA_NATS_PER_S * experiment.windowS() : 0;
    Scorer templates =
        epoch -> parts.likelihood.adaptedScores(parts.white(parts.frontend.apply(epoch)));
    Scorer trca =
        epoch -> Signals.scaled(parts.trca.scores(parts.frontend.apply(epoch)), trcaWeight);
    // Where the phase is free, what templates seem to show in a few trials is chance.
    double deviation = 0.05 + 0.2 * locked;
    return List.of(
        new Expert(templates, 0.7 * locked, deviation),
        new Expert(trca, 0.6 * locked, deviation),
        new Expert(
            LineDetector.calibrated(experiment, leads, learned, true)::scores,
            0.6 * (1 - locked),
            0.3 - 0.1 * locked),
        withoutModel(experiment, 0.5 * (1 - locked)));
  }

  @Override
  List<Expert> slidingExperts(Experiment experiment, int leads, Parameters learned) {
    return List.of(
        new Expert(LineDetector.calibrated(experiment, leads, learned, false)::scores, 0.6, 0.3),
        withoutModel(experiment, 0.5));
  }

  @Override
  TargetThresholds gate(Experiment experiment, int leads, Parameters learned) {
    Locked parts = new Locked(experiment, leads, learned);
    Detector templates =
        new TemplateDetector(
            epoch -> parts.white(parts.frontend.apply(epoch)),
            parts.templates,
            parts.shared,
            parts.frontend.passband.rateHz());
    double share = MOST_TEMPLATE_SHARE * trustInPhase(learned);
    return new TargetThresholds(
        List.of(LineDetector.calibrated(experiment, leads, learned, true), templates),
        1 - share,
        share);
  }

  /** For the models of release 0.1.0, which hold no weights. */
  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    Locked parts = new Locked(experiment, leads, learned);
    return epoch -> {
      double[][] signal = parts.frontend.apply(epoch);
      double[] scores = parts.likelihood.scores(parts.white(signal));
      Signals.add(scores, parts.trcaWeight, parts.trca.scores(signal));
      return Signals.centred(scores);
    };
  }

  private static double trustInPhase(Parameters learned) {
    return Math.min(
        1, Math.max(0, (LineResponses.locking(learned) - UNLOCKED) / (LOCKED - UNLOCKED)));
  }

  private Expert withoutModel(Experiment experiment, double usualWeight) {
    Scorer scorer = uncalibrated(experiment.targets()).orElseThrow().scorer(experiment);
    double weight = TRCA_NATS_PER_S * experiment.windowS();
    return new Expert(epoch -> Signals.scaled(scorer.scores(epoch), weight), usualWeight, 0.3);
  }

  /** The parts of a model that rest on locking. */
  private static final class Locked {
    private final Frontend frontend;
    private final Innovations innovations;
    private final double[][] whitener;
    private final double[][][] templates;
    private final double[][] shared;
    private final Likelihood likelihood;
    private final Scorer trca;
    private final double trcaWeight;

    Locked(Experiment experiment, int leads, Parameters learned) {
      frontend = new Frontend(experiment, leads, learned);
      Passband passband = frontend.passband;
      innovations = new Innovations(passband);
      int size = frontend.components();
      whitener = learned.get(WHITENER, size, innovations.width(size));
      templates = learned.getEach(TEMPLATES, experiment.targets().size(), size, passband.length());
      shared = learned.get(SHARED, size, passband.length());
      likelihood = new Likelihood(templates, shared, passband.rateHz());
      trca = Etrca.correlations(experiment, frontend, learned);
      trcaWeight = learned.get(TRCA_WEIGHT, 1, 1)[0][0];
    }

    double[][] white(double[][] signal) {
      return innovations.apply(whitener, signal);
    }
  }
}

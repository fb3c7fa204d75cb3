package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.Optional;

/** A way to decode trials. To add one, extend this class and list it in {@link Methods}. */
public abstract class Method {
  private final String name;

  Method(String name) {
    this.name = name;
  }

  public final String name() {
    return name;
  }

  /** What these targets would need for this method to tell them apart, if they lack anything. */
  public Optional<String> requirement(List<Target> targets) {
    return targets.stream().allMatch(target -> target.flickers().size() == 1)
        ? Optional.empty()
        : Optional.of("targets with one frequency each");
  }

  /** Whether calibration changes its decisions. */
  public boolean learns() {
    return true;
  }

  /** Whether it can choose only targets that it was calibrated on. */
  public boolean learnsEachTarget() {
    return learns();
  }

  /** The method that decodes in its place when there is no model, if there is one. */
  public Optional<Method> uncalibrated(List<Target> targets) {
    return learnsEachTarget() ? Optional.empty() : Optional.of(this);
  }

  /** Whether it can tell frequencies apart without markers. */
  public boolean canSlide() {
    return false;
  }

  /** The kinds of evidence that calibration weighs. */
  List<Expert> experts(Experiment experiment, int leads, Parameters learned) {
    return List.of(Expert.ofUnknownScale(scorer(experiment, leads, learned)));
  }

  /** Those that need no marker. Only a method that {@link #canSlide} is asked. */
  List<Expert> slidingExperts(Experiment experiment, int leads, Parameters learned) {
    throw new IllegalStateException(name + " needs markers");
  }

  /** What tells a trial with a target from one without. */
  TargetThresholds gate(Experiment experiment, int leads, Parameters learned) {
    return TargetThresholds.of(LineDetector.calibrated(experiment, leads, learned, true));
  }

  /** Adds what it learns from the trials. */
  void learn(Experiment experiment, Examples trials, Parameters into) {}

  /** Scores with what {@link #learn} has left. */
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    return scorer(experiment);
  }

  /** Scores without calibration. Only what {@link #uncalibrated} returns is asked to. */
  Scorer scorer(Experiment experiment) {
    throw new IllegalStateException(name + " needs a model");
  }
}

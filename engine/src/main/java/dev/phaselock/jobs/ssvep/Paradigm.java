package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.ssvep.Experiment;
import dev.phaselock.dsp.ssvep.Flicker;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.Rule;
import dev.phaselock.dsp.ssvep.Target;
import dev.phaselock.dsp.ssvep.TfskCode;
import dev.phaselock.dsp.ssvep.Trial;
import dev.phaselock.dsp.ssvep.Tuning;
import java.time.Duration;
import java.util.List;

/** What the subject sees, and how it is decoded. */
public sealed interface Paradigm {
  /** The targets' ids, in the order of the configuration. */
  List<String> ids();

  /** The id of the target with this index, or {@code none} for {@link Trial#NO_TARGET}. */
  default String idOf(int target) {
    return target == Trial.NO_TARGET ? Labels.NONE : ids().get(target);
  }

  Duration latency();

  /** Every distinct frequency that is shown. */
  List<Double> frequenciesHz();

  /** Flickers that start at markers. */
  record Trials(
      Method method,
      List<Target> targets,
      Duration latency,
      Duration window,
      Tuning tuning,
      Rule rule)
      implements Paradigm {
    public Trials(
        Method method, List<Target> targets, Duration latency, Duration window, Tuning tuning) {
      this(method, targets, latency, window, tuning, Rule.FIXED);
    }

    @Override
    public List<String> ids() {
      return targets.stream().map(Target::id).toList();
    }

    @Override
    public List<Double> frequenciesHz() {
      return targets.stream()
          .flatMap(target -> target.flickers().stream())
          .map(Flicker::frequencyHz)
          .distinct()
          .toList();
    }

    public Trials withRule(Rule other) {
      return new Trials(method, targets, latency, window, tuning, other);
    }

    public Experiment at(double rateHz) {
      return new Experiment(targets, latency, window, tuning, rateHz);
    }
  }

  /** TFSK words, which need no markers. */
  record Words(List<String> ids, TfskCode code, Duration latency) implements Paradigm {
    public static final String METHOD = "tfsk";

    @Override
    public List<Double> frequenciesHz() {
      return code.carriersHz();
    }
  }
}

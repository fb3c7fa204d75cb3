package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Turns epochs into choices, with whichever leads are live. Threads may share it. */
public final class Decoder {
  private static final String TARGETS = "targets";

  private final String method;
  private final Function<Epoch, Optional<Choice>> decide;

  private Decoder(Method method, Function<Epoch, Optional<Choice>> decide) {
    this.method = method.name();
    this.decide = decide;
  }

  /** Decodes without calibration, if the method can. */
  public static Optional<Decoder> uncalibrated(Method method, Experiment experiment) {
    return method.uncalibrated(experiment.targets()).map(able -> withLiveLeads(able, experiment));
  }

  /**
   * Decodes with what {@link #calibrate} has learned.
   *
   * @throws IllegalArgumentException if the parameters are damaged
   */
  public static Decoder calibrated(
      Method method, Experiment experiment, int leads, Parameters learned) {
    if (!method.learns()) {
      return withLiveLeads(method, experiment);
    }
    int[] known = learned.getIndices(TARGETS, experiment.targets().size());
    ModelLeads used = new ModelLeads(experiment, leads, learned);
    Scorer scorer = method.scorer(narrowed(experiment, known), used.size(), learned);
    return new Decoder(
        method,
        epoch ->
            used.complete(epoch)
                .map(signal -> Choice.of(scorer.scores(signal)))
                .map(best -> new Choice(known[best.target()], best.score(), best.margin())));
  }

  /** Learns from trials that are all {@link #isUsable}. There must be at least one. */
  public static Parameters calibrate(Method method, Experiment experiment, List<Trial> trials) {
    Parameters learned = new Parameters();
    if (!method.learns()) {
      return learned;
    }
    int[] known =
        method.learnsEachTarget()
            ? trials.stream().mapToInt(Trial::target).distinct().sorted().toArray()
            : IntStream.range(0, experiment.targets().size()).toArray();
    learned.putIndices(TARGETS, known);
    ModelLeads used = ModelLeads.learn(experiment, trials, learned);
    double[][][] signals =
        Signals.each(
            trials.size(), i -> used.complete(trials.get(i).epoch()).orElseGet(used::silence));
    int[] labels =
        trials.stream().mapToInt(trial -> Arrays.binarySearch(known, trial.target())).toArray();
    method.learn(narrowed(experiment, known), new Examples(signals, labels, known.length), learned);
    return learned;
  }

  /** Whether any lead has a signal throughout the window. */
  public static boolean isUsable(Experiment experiment, Epoch epoch) {
    return liveLeads(experiment, epoch).length > 0;
  }

  /** The name of the method that runs. */
  public String method() {
    return method;
  }

  /** Empty if no lead that it uses is live. */
  public Optional<Choice> decide(Epoch epoch) {
    return decide.apply(epoch);
  }

  private static Decoder withLiveLeads(Method method, Experiment experiment) {
    Scorer scorer = method.scorer(experiment);
    return new Decoder(
        method,
        epoch -> {
          int[] live = liveLeads(experiment, epoch);
          return live.length == 0
              ? Optional.empty()
              : Optional.of(
                  Choice.of(scorer.scores(Signals.matrix(live.length, i -> epoch.lead(live[i])))));
        });
  }

  private static int[] liveLeads(Experiment experiment, Epoch epoch) {
    return IntStream.range(0, epoch.leads())
        .filter(lead -> epoch.isLive(lead, experiment.windowSamples()))
        .toArray();
  }

  private static Experiment narrowed(Experiment experiment, int[] targets) {
    return experiment.withTargets(
        IntStream.of(targets).mapToObj(experiment.targets()::get).toList());
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns a model from trials that are all {@link Decoder#isUsable}. Part of them is held out in
 * turn to learn how far each kind of evidence can be trusted.
 *
 * @param endsEarly whether the model must also serve shorter windows, which takes longer
 */
public record Calibration(Method method, Experiment experiment, boolean endsEarly) {
  static final String TARGETS = "targets";
  static final String POOLED = "pooled";
  static final String WEIGHTS = "weights";
  static final String SLIDING_WEIGHTS = "sliding-weights";

  private static final int FOLDS = 4;

  /**
   * The share of the response's power that is locked to the markers, from 0 to 1, or NaN if the
   * model does not say.
   */
  public static double locking(Parameters learned) {
    return LineDetector.isIn(learned) ? LineResponses.locking(learned) : Double.NaN;
  }

  /** A model of one person. At least one trial must have a target. */
  public Parameters learn(List<Trial> trials) {
    return learn(List.of(trials), new Parameters());
  }

  /** A model for a new person, from each of these people's trials. */
  public Parameters pool(List<List<Trial>> people) {
    Parameters learned = new Parameters();
    learned.put(POOLED, new double[] {people.size()});
    return learn(people, learned);
  }

  private Parameters learn(List<List<Trial>> people, Parameters learned) {
    if (!method.learns()) {
      return learned;
    }
    List<Trial> all = people.stream().flatMap(List::stream).toList();
    List<Trial> trials = all.stream().filter(Trial::hasTarget).toList();
    int[] known =
        method.learnsEachTarget()
            ? trials.stream().mapToInt(Trial::target).distinct().sorted().toArray()
            : IntStream.range(0, experiment.targets().size()).toArray();
    learned.putIndices(TARGETS, known);
    Experiment narrowed = experiment.withTargets(known);
    ModelLeads leads = ModelLeads.learn(experiment, trials, learned);
    int[] labels =
        trials.stream().mapToInt(trial -> Arrays.binarySearch(known, trial.target())).toArray();
    Examples examples =
        new Examples(
            Signals.each(trials.size(), i -> leads.completeOrSilent(trials.get(i).epoch())),
            labels,
            known.length);
    Parameters shared = new Parameters(learned.matrices());
    method.learn(narrowed, examples, learned);
    if (examples.hasEveryTarget()) {
      List<double[][]> rest =
          all.stream()
              .filter(trial -> !trial.hasTarget())
              .map(trial -> leads.completeOrSilent(trial.epoch()))
              .toList();
      LineDetector.learn(narrowed, examples, rest, learned);
    }
    int[] folds = people.size() > 1 ? byPerson(people) : inOrder(examples);
    List<Experiment> windows = endsEarly ? Windows.anchors(narrowed) : List.of(narrowed);
    HeldOutTrials heldOut = new HeldOutTrials(method, windows, trials, examples);
    heldOut.score(folds, shared);
    double[] weights = heldOut.putWeights(learned);
    Examples attended = heldOut.withoutLapses(weights);
    if (method.canSlide() && attended.size() < examples.size()) {
      method.learn(narrowed, attended, learned);
    }
    return learned;
  }

  private static int[] byPerson(List<List<Trial>> people) {
    return IntStream.range(0, people.size())
        .flatMap(p -> people.get(p).stream().filter(Trial::hasTarget).mapToInt(t -> p % FOLDS))
        .toArray();
  }

  /** Each target's trials in consecutive parts, so that a fold resembles another session. */
  private static int[] inOrder(Examples examples) {
    int[] seen = new int[examples.targets()];
    int[] folds = new int[examples.size()];
    for (int i = 0; i < folds.length; i++) {
      int label = examples.label(i);
      folds[i] = FOLDS * seen[label]++ / examples.count(label);
    }
    return folds;
  }
}

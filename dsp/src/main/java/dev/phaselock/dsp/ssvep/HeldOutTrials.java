package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Scores the calibration's trials with models that have not seen them, to weigh the experts. */
final class HeldOutTrials {
  /** A trial is a lapse if its label gets less than this part of chance, and less than the next. */
  private static final double LAPSE_OF_CHANCE = 0.7;

  private static final double LAPSE_PROBABILITY = 0.025;

  private final Method method;
  private final List<Experiment> windows;
  private final List<Trial> trials;
  private final Examples examples;
  private final List<Stacking> marked;
  private final Stacking sliding = new Stacking();

  /** The trials that have been scored on the whole window, in that order. */
  private final List<Integer> scored = new ArrayList<>();

  /** The first of the windows is the whole one. The examples are the trials' leads. */
  HeldOutTrials(Method method, List<Experiment> windows, List<Trial> trials, Examples examples) {
    this.method = method;
    this.windows = windows;
    this.trials = trials;
    this.examples = examples;
    marked = windows.stream().map(window -> new Stacking()).toList();
  }

  /** Holds out each fold in turn. {@code shared} is what every fold's model starts from. */
  void score(int[] folds, Parameters shared) {
    Experiment whole = windows.get(0);
    int leads = examples.leads();
    for (int fold : IntStream.of(folds).distinct().toArray()) {
      // A target that lies in this fold alone could not be learned without it.
      Examples elsewhere = examples.where(i -> folds[i] != fold);
      List<Integer> heldOut =
          IntStream.range(0, folds.length)
              .filter(i -> folds[i] == fold && elsewhere.count(examples.label(i)) > 0)
              .boxed()
              .toList();
      if (heldOut.isEmpty()) {
        continue;
      }
      Examples others = examples.where(i -> !heldOut.contains(i));
      Parameters part = new Parameters(shared.matrices());
      method.learn(whole, others, part);
      if (method.canSlide()) {
        LineDetector.learn(whole, others, List.of(), part);
        add(sliding, method.slidingExperts(whole, leads, part), whole, part, heldOut);
      }
      scored.addAll(add(marked.get(0), method.experts(whole, leads, part), whole, part, heldOut));
      for (int w = 1; w < windows.size(); w++) {
        Experiment window = windows.get(w);
        add(marked.get(w), method.experts(window, leads, part.leading()), window, part, heldOut);
      }
    }
  }

  /** Adds the weights to the model of all trials, and returns those of the whole window. */
  double[] putWeights(Parameters model) {
    Experiment whole = windows.get(0);
    List<Expert> experts = method.experts(whole, examples.leads(), model);
    double[][] weights = Signals.matrix(windows.size(), w -> marked.get(w).weights(experts));
    model.put(
        Calibration.WEIGHTS,
        Signals.matrix(
            windows.size(),
            w ->
                Signals.of(
                    1 + experts.size(),
                    i -> i == 0 ? windows.get(w).windowSamples() : weights[w][i - 1])));
    if (method.canSlide()) {
      model.put(
          Calibration.SLIDING_WEIGHTS,
          sliding.weights(method.slidingExperts(whole, examples.leads(), model)));
    }
    return weights[0];
  }

  /**
   * Leaves out the trials in which the person seems not to have found the target, since they blur
   * its template. Each target keeps three trials, and two thirds of its own.
   */
  Examples withoutLapses(double[] weights) {
    double[] probabilities = marked.get(0).labelProbabilities(weights);
    double least = Math.min(LAPSE_PROBABILITY, LAPSE_OF_CHANCE / examples.targets());
    boolean[] lapses = new boolean[examples.size()];
    int[] dropped = new int[examples.targets()];
    for (int n = 0; n < probabilities.length; n++) {
      int label = examples.label(scored.get(n));
      int count = examples.count(label);
      if (probabilities[n] < least && dropped[label] < Math.min(count - 3, count / 3)) {
        lapses[scored.get(n)] = true;
        dropped[label]++;
      }
    }
    return examples.where(i -> !lapses[i]);
  }

  /** Returns the trials that had a signal. */
  private List<Integer> add(
      Stacking stacking,
      List<Expert> experts,
      Experiment window,
      Parameters part,
      List<Integer> heldOut) {
    ModelLeads leads = new ModelLeads(window, trials.get(0).epoch().leads(), part);
    List<Integer> added = new ArrayList<>();
    for (int i : heldOut) {
      double[][] epoch = leads.complete(trials.get(i).epoch().upTo(window)).orElse(null);
      if (epoch != null) {
        stacking.add(experts, epoch, examples.label(i));
        added.add(i);
      }
    }
    return added;
  }
}

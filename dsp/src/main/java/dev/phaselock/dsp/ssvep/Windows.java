package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The shorter windows at which a trial may end. All keep to the samples of the passband. */
final class Windows {
  private static final double SHORTEST_S = 0.2;
  private static final double SHORTEST_UNCALIBRATED_S = 0.6;
  private static final double SHORTEST_CYCLES = 1.5;
  private static final double STEP_S = 0.05;
  private static final int MOST = 20;

  /** The weights are learned at windows this far apart, and interpolated between them. */
  private static final double ANCHOR_RATIO = 1.6;

  private Windows() {}

  /** From the shortest up to the experiment's own. */
  static List<Experiment> all(Experiment experiment) {
    int full = experiment.windowSamples();
    int grain = new Passband(experiment).step();
    double least = Math.max(STEP_S * experiment.rateHz(), (double) full / MOST);
    int step = grain * (int) Math.max(1, Math.round(least / grain));
    double shortest =
        Math.max(SHORTEST_S, SHORTEST_CYCLES / experiment.lowestHz()) * experiment.rateHz();
    int earlier = (int) Math.max(0, (full - shortest) / step);
    return IntStream.rangeClosed(0, earlier)
        .mapToObj(
            i -> i == earlier ? experiment : experiment.withWindow(full - (earlier - i) * step))
        .toList();
  }

  /**
   * Those that suit a decoder without a model. Its probabilities are too sure in a window that is
   * brief, or that cannot resolve the two closest frequencies.
   */
  static List<Experiment> uncalibrated(Experiment experiment) {
    double[] hertz = experiment.frequenciesHz().sorted().toArray();
    double shortestS =
        IntStream.range(1, hertz.length)
            .mapToDouble(i -> 1 / (hertz[i] - hertz[i - 1]))
            .reduce(SHORTEST_UNCALIBRATED_S, Math::max);
    return all(experiment).stream()
        .filter(window -> window.equals(experiment) || window.windowS() >= shortestS)
        .toList();
  }

  /** A few of them all, from the experiment's own down. */
  static List<Experiment> anchors(Experiment experiment) {
    List<Experiment> all = all(experiment);
    List<Experiment> anchors = new ArrayList<>(List.of(experiment));
    for (int i = all.size() - 2; i >= 0; i--) {
      if (ANCHOR_RATIO * all.get(i).windowSamples()
          <= anchors.get(anchors.size() - 1).windowSamples()) {
        anchors.add(all.get(i));
      }
    }
    return anchors;
  }
}

package dev.phaselock.dsp.ssvep;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One look at a trial, after a window of one length. */
final class Look {
  /** A gaze counts as held while it stands out from all but this share of rest. */
  private static final double HOLDING_FALSE_ALARMS = 0.4;

  /**
   * What a look has found.
   *
   * @param best the best target, even if there seems to be none
   * @param answer that, or no target
   * @param isPlausible whether the best target shows at least weakly
   */
  record Finding(Choice best, Choice answer, boolean isPlausible) {}

  final Experiment window;
  private final Reader reader;
  private final @Nullable TargetThresholds gate;
  private final double[] thresholds;

  /** With no false alarms to keep to, it always names a target. */
  Look(Experiment window, Reader reader, double falseAlarms) {
    this.window = window;
    this.reader = reader;
    gate = falseAlarms > 0 ? reader.gate().get() : null;
    thresholds =
        gate == null
            ? new double[0]
            : gate.thresholds(falseAlarms, Math.max(falseAlarms, HOLDING_FALSE_ALARMS));
  }

  /** Reads no sample after its window. Empty if no lead that it uses is live. */
  Optional<Finding> at(Epoch epoch) {
    return reader.leads().apply(epoch.upTo(window)).map(this::find);
  }

  private Finding find(double[][] signal) {
    Reader.Ranking ranking = reader.ranking().apply(signal);
    Choice top = Choice.of(ranking.scores());
    int target = reader.targets()[top.target()];
    double probability = ranking.probabilities()[top.target()];
    if (gate == null) {
      Choice best = choice(target, top, probability);
      return new Finding(best, best, true);
    }
    double presence = gate.presence(signal);
    double some = 1 / (1 + Math.exp(-presence));
    Choice best = choice(target, top, some * probability);
    return new Finding(
        best,
        presence > thresholds[0] ? best : choice(Trial.NO_TARGET, top, 1 - some),
        presence > thresholds[1]);
  }

  private Choice choice(int target, Choice top, double probability) {
    return new Choice(target, top.score(), top.margin(), probability, window.windowS());
  }
}

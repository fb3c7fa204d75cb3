package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Removes drift and mains from an epoch and thins it out. The filters are causal and settle on the
 * lead-in. What comes out is a short history and then the window.
 */
final class Passband {
  private static final double[] MAINS_HZ = {50, 60};
  private static final double NOTCH_WIDTH_HZ = 2;
  private static final double HISTORY_S = 0.25;

  private final Experiment experiment;
  private final List<Biquad> sections = new ArrayList<>();
  private final double lowHz;
  private final double highHz;
  private final int step;
  private final double historyS;

  Passband(Experiment experiment) {
    this(experiment, HISTORY_S);
  }

  /** The history must be shorter than the lead-in. */
  Passband(Experiment experiment, double historyS) {
    this.historyS = historyS;
    this.experiment = experiment;
    double inputHz = experiment.rateHz();
    lowHz = Math.min(4, experiment.lowestHz() / 2);
    highHz = Math.min(0.48 * inputHz, Math.max(50, 2.2 * experiment.highestHz()));
    step = Math.max(1, (int) (inputHz / (2.4 * highHz)));
    sections.addAll(Biquad.highPass(2, lowHz, inputHz));
    sections.addAll(Biquad.lowPass(4, highHz, inputHz));
    for (double mainsHz : MAINS_HZ) {
      if (mainsHz + NOTCH_WIDTH_HZ < inputHz / 2
          && experiment.frequenciesHz().allMatch(hz -> Math.abs(hz - mainsHz) > NOTCH_WIDTH_HZ)) {
        sections.add(Biquad.notch(mainsHz, NOTCH_WIDTH_HZ, inputHz));
      }
    }
  }

  double rateHz() {
    return experiment.rateHz() / step;
  }

  double highHz() {
    return highHz;
  }

  /** Whether a response at this frequency gets through. */
  boolean passes(double frequencyHz) {
    return frequencyHz > 1.25 * lowHz && frequencyHz < Math.min(1.1 * highHz, rateHz() / 2);
  }

  /** Whether it passes, and lies apart from the mains. */
  boolean isClear(double frequencyHz) {
    return passes(frequencyHz)
        && Arrays.stream(MAINS_HZ).allMatch(hz -> Math.abs(frequencyHz - hz) >= NOTCH_WIDTH_HZ);
  }

  /** The input samples for each that it keeps. */
  int step() {
    return step;
  }

  /** The window's samples at the lower rate. */
  int length() {
    return experiment.windowSamples() / step;
  }

  /** Those of the history and the window. */
  int fullLength() {
    return length() + (int) (historyS * rateHz());
  }

  /** The time since the marker of each of the window's samples. */
  double[] timesS() {
    int last = experiment.startSamples() + experiment.windowSamples() - 1;
    return Signals.of(length(), n -> (last - (length() - 1 - n) * step) / experiment.rateHz());
  }

  double[][] apply(double[][] epoch) {
    int count = fullLength();
    return Signals.map(
        epoch,
        lead -> {
          double[] values = lead.clone();
          Biquad.filter(sections, values);
          return Signals.of(count, n -> values[values.length - 1 - (count - 1 - n) * step]);
        });
  }

  /** Orthonormal rows that span the target's harmonics in the window. */
  double[][] harmonicBasis(Target target) {
    List<double[][]> kernels = new ArrayList<>();
    for (Flicker flicker : target.flickers()) {
      for (int order = 1; order <= experiment.tuning().harmonics(); order++) {
        if (order == 1 || passes(order * flicker.frequencyHz())) {
          kernels.add(
              FourierCoefficients.kernel(new Flicker(order * flicker.frequencyHz(), 0), timesS()));
        }
      }
    }
    return Matrices.orthonormal(Signals.stack(kernels.toArray(double[][][]::new)), 1e-9);
  }
}

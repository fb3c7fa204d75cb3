package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.phase.FullyTraversedDft;
import dev.phaselock.dsp.signal.Complex;
import java.util.List;
import java.util.Optional;

/**
 * Huang 2018, eq. 56 and 57: the difference between the phases at two frequencies, in which most of
 * the response's lag cancels. Several leads are summed with their amplitudes as weights.
 */
final class PhaseDifference extends Method {
  PhaseDifference() {
    super("phase-difference");
  }

  @Override
  public Optional<String> requirement(List<Target> targets) {
    return targets.stream().allMatch(target -> target.flickers().size() == 2)
        ? Optional.empty()
        : Optional.of("two frequencies, and targets with two phases each");
  }

  @Override
  public boolean learns() {
    return false;
  }

  @Override
  Scorer scorer(Experiment experiment) {
    FullyTraversedDft dft = new FullyTraversedDft((experiment.windowSamples() + 1) / 2, true);
    List<Target> targets = experiment.targets();
    double[][] first = kernel(dft, targets.get(0).flickers().get(0), experiment.rateHz());
    double[][] second = kernel(dft, targets.get(0).flickers().get(1), experiment.rateHz());
    // The transform gives the phases at its centre, which the eye saw one latency earlier.
    int centre = experiment.startSamples() + experiment.windowSamples() - dft.order();
    double seenS = centre / experiment.rateHz() - experiment.latencyS();
    double[] expectedRad =
        targets.stream()
            .map(Target::flickers)
            .mapToDouble(pair -> pair.get(0).phaseRadAt(seenS) - pair.get(1).phaseRadAt(seenS))
            .toArray();
    return epoch -> {
      Complex difference = new Complex(0, 0);
      for (double[] lead : Signals.tail(epoch, dft.length())) {
        difference =
            difference.plus(
                FourierCoefficients.of(lead, first)
                    .times(FourierCoefficients.of(lead, second).conjugate()));
      }
      double measuredRad = difference.angleRad();
      return Signals.of(expectedRad.length, k -> Math.cos(measuredRad - expectedRad[k]));
    };
  }

  private static double[][] kernel(FullyTraversedDft dft, Flicker flicker, double rateHz) {
    Complex[] weights = dft.weights(flicker.frequencyHz(), rateHz);
    return new double[][] {
      Signals.of(weights.length, n -> weights[n].re()),
      Signals.of(weights.length, n -> weights[n].im())
    };
  }
}

package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.comb.Comb;
import dev.phaselock.dsp.comb.CombDesign;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.Samples;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Chang 2017: the target nearest to the phase of the comb's output. The comb starts from rest with
 * the window, so that it carries nothing over from the trial before.
 */
final class CombPhase extends Method {
  private static final String REFERENCES = "lead-references";

  CombPhase() {
    super("comb");
  }

  @Override
  public Optional<String> requirement(List<Target> targets) {
    boolean alike = targets.stream().map(t -> t.first().frequencyHz()).distinct().count() == 1;
    return super.requirement(targets)
        .or(() -> alike ? Optional.empty() : Optional.of("the same frequency for every target"));
  }

  @Override
  public boolean learnsEachTarget() {
    return false;
  }

  /** Each lead's mean phasor relative to the flicker, over its variance. */
  @Override
  void learn(Experiment experiment, Examples trials, Parameters into) {
    double[][] kernel = carrier(experiment);
    double[][] references = new double[trials.leads()][];
    for (int lead = 0; lead < references.length; lead++) {
      Complex mean = new Complex(0, 0);
      double power = 0;
      for (int i = 0; i < trials.size(); i++) {
        Complex phasor = phasor(experiment, trials.signal(i)[lead], kernel);
        double flickerRad = experiment.targets().get(trials.label(i)).first().phaseRad();
        mean = mean.plus(phasor.times(Complex.polar(1.0 / trials.size(), -flickerRad)));
        power += FourierCoefficients.power(phasor) / trials.size();
      }
      Complex weight =
          mean.times(1 / (power - 0.99 * FourierCoefficients.power(mean) + Signals.TINY));
      references[lead] = new double[] {weight.re(), weight.im()};
    }
    into.put(REFERENCES, references);
  }

  @Override
  Scorer scorer(Experiment experiment, int leads, Parameters learned) {
    double[][] references = learned.get(REFERENCES, leads, 2);
    return scorer(experiment, lead -> new Complex(references[lead][0], references[lead][1]));
  }

  @Override
  Scorer scorer(Experiment experiment) {
    Complex lag = Complex.polar(1, -2 * Math.PI * experiment.lowestHz() * experiment.latencyS());
    return scorer(experiment, lead -> lag);
  }

  private static Scorer scorer(Experiment experiment, IntFunction<Complex> reference) {
    double[][] kernel = carrier(experiment);
    List<Target> targets = experiment.targets();
    return epoch -> {
      Complex sum = new Complex(0, 0);
      for (int lead = 0; lead < epoch.length; lead++) {
        sum =
            sum.plus(
                phasor(experiment, epoch[lead], kernel).times(reference.apply(lead).conjugate()));
      }
      double measuredRad = sum.angleRad();
      return Signals.of(
          targets.size(), k -> Math.cos(measuredRad - targets.get(k).first().phaseRad()));
    };
  }

  private static double[][] carrier(Experiment experiment) {
    return FourierCoefficients.kernel(new Flicker(experiment.lowestHz(), 0), experiment.timesS());
  }

  private static Complex phasor(Experiment experiment, double[] lead, double[][] kernel) {
    double[] window = experiment.detrendedWindow(new double[][] {lead})[0];
    // A comb is primed with its first sample, so a zero goes before the window.
    float[] values = new float[window.length + 1];
    for (int n = 0; n < window.length; n++) {
      values[n + 1] = (float) window[n];
    }
    CombDesign design =
        new CombDesign(experiment.lowestHz(), experiment.rateHz(), experiment.tuning().feedback());
    float[] output = new float[values.length];
    new Comb(design, 1).filter(Samples.of(0, 1, values), output, new boolean[values.length], 0);
    return FourierCoefficients.of(Signals.of(window.length, n -> output[n + 1]), kernel);
  }
}

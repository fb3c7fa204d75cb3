package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.Arrays;
import java.util.List;

/**
 * A trial's Fourier coefficient on each lead, over the detrended window, with its phase referred to
 * the marker. A lead that is not live has NaN.
 */
public record Response(double frequencyHz, float[] phaseDeg, float[] amplitudeUv) {
  /** One for each flicker of the trial's target. */
  public static List<Response> of(Experiment experiment, Trial trial) {
    return experiment.targets().get(trial.target()).flickers().stream()
        .map(flicker -> at(flicker.frequencyHz(), experiment, trial.epoch()))
        .toList();
  }

  private static Response at(double frequencyHz, Experiment experiment, Epoch epoch) {
    double[][] kernel =
        FourierCoefficients.kernel(new Flicker(frequencyHz, 0), experiment.timesS());
    float[] phaseDeg = new float[epoch.leads()];
    Arrays.fill(phaseDeg, Float.NaN);
    float[] amplitudeUv = phaseDeg.clone();
    for (int lead = 0; lead < epoch.leads(); lead++) {
      if (epoch.isLive(lead, experiment.windowSamples())) {
        double[] window = experiment.detrendedWindow(new double[][] {epoch.lead(lead)})[0];
        Complex phasor = FourierCoefficients.of(window, kernel);
        phaseDeg[lead] = SampleClock.wrapped(Math.toDegrees(phasor.angleRad()));
        amplitudeUv[lead] = (float) phasor.modulus();
      }
    }
    return new Response(frequencyHz, phaseDeg, amplitudeUv);
  }
}

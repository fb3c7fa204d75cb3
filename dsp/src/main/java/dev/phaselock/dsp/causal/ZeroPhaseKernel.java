package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;
import java.util.List;

/**
 * The taps that give the true analytic signal from the steps of {@link LeadHistory}. The truth is a
 * second-order Butterworth band-pass, run forward and backward, and then the Hilbert transform.
 * That filter is gentle, and would let strong mains outweigh a beta rhythm, so mains is notched.
 *
 * @param re tap i weighs the step that lies {@code i - past} ticks after the present
 */
record ZeroPhaseKernel(double[] re, double[] im, int past) {
  /** The taps are cut where their envelope has fallen to exp(-5.5), which is 0.4%. */
  private static final double DECAY = 5.5;

  static final List<Double> MAINS_HZ = List.of(50.0, 60.0);

  /** A notch is 1 - exp(-(offset / this)²), and its taps fall as exp(-(π · this · t)²). */
  static final double NOTCH_HZ = 3;

  /** How far the filter reaches to either side, by its slowest pole or by the notches. */
  static double reachSeconds(double lowHz, double highHz) {
    // The band-pass poles solve s² - p·width·s + low·high = 0, for the low-pass pole p.
    Complex half = Complex.polar((highHz - lowHz) / 2, 0.75 * Math.PI);
    Complex square = half.times(half).minus(new Complex(lowHz * highHz, 0));
    Complex root = Complex.polar(Math.sqrt(square.modulus()), square.angleRad() / 2);
    double perSecond = 2 * Math.PI * (Math.abs(half.re()) - Math.abs(root.re()));
    return Math.max(DECAY / perSecond, Math.sqrt(DECAY) / (Math.PI * NOTCH_HZ));
  }

  /** The kernel for the truth {@code horizon} samples after the present. */
  static ZeroPhaseKernel of(CausalDesign design, int horizon) {
    int taps = design.reachTicks + design.futureTicks + 1;
    double[] re = new double[taps];
    double[] im = new double[taps];
    int points = 2 * taps;
    for (int k = 0; k < points; k++) {
      double perTick = Math.PI * (k + 0.5) / points;
      double perSample = perTick / design.tickSamples;
      Complex term =
          Complex.polar(
                  gain(design, perSample) / points,
                  perSample * horizon + perTick * design.reachTicks)
              .over(stepResponse(design.tickSamples, perSample));
      Complex turn = Complex.polar(1, -perTick);
      for (int i = 0; i < taps; i++, term = term.times(turn)) {
        re[i] += term.re();
        im[i] += term.im();
      }
    }
    return new ZeroPhaseKernel(re, im, design.reachTicks);
  }

  /** The squared magnitude of the digital Butterworth filter, times the notches. */
  private static double gain(CausalDesign design, double perSample) {
    double low = Math.tan(Math.PI * design.lowHz / design.rateHz);
    double high = Math.tan(Math.PI * design.highHz / design.rateHz);
    double w = Math.tan(perSample / 2);
    double gain = 1 / (1 + Math.pow((w * w - low * high) / (w * (high - low)), 4));
    double frequencyHz = perSample * design.rateHz / (2 * Math.PI);
    for (double mainsHz : MAINS_HZ) {
      gain *= 1 - Math.exp(-Math.pow((frequencyHz - mainsHz) / NOTCH_HZ, 2));
    }
    return gain;
  }

  /** Two moving means over a tick, and then the difference across a tick. */
  static Complex stepResponse(int tickSamples, double perSample) {
    double mean = Math.sin(perSample * tickSamples / 2) / (tickSamples * Math.sin(perSample / 2));
    return Complex.polar(mean * mean, -perSample * (tickSamples - 1))
        .times(Complex.ONE.minus(Complex.polar(1, -perSample * tickSamples)));
  }
}

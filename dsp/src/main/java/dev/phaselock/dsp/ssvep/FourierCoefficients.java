package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;

/**
 * Fourier coefficients as phasors: the signal is the modulus times cos(flicker's phase + angle).
 */
final class FourierCoefficients {
  private FourierCoefficients() {}

  /** The rows 2/N·cos and -2/N·sin of the flicker, whose products with a signal are its phasor. */
  static double[][] kernel(Flicker flicker, double[] timesS) {
    double scale = 2.0 / timesS.length;
    return new double[][] {
      Signals.of(timesS.length, n -> scale * Math.cos(flicker.phaseRadAt(timesS[n]))),
      Signals.of(timesS.length, n -> -scale * Math.sin(flicker.phaseRadAt(timesS[n])))
    };
  }

  static Complex of(double[] signal, double[][] kernel) {
    return new Complex(Signals.dot(signal, kernel[0]), Signals.dot(signal, kernel[1]));
  }

  static double power(Complex phasor) {
    return phasor.re() * phasor.re() + phasor.im() * phasor.im();
  }
}

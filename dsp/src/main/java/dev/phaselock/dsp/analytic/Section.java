package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Complex;

/**
 * A pole and a zero on the unit circle, with their conjugates unless the pole is real.
 *
 * @param zeroRad the zero's angle; π beside a real pole
 */
public record Section(Complex pole, double zeroRad) {
  public boolean isFirstOrder() {
    return pole.im() == 0;
  }

  Kernels.Biquad biquad() {
    if (isFirstOrder()) {
      return new Kernels.Biquad(1, 0, (float) -pole.re(), 0);
    }
    return new Kernels.Biquad(
        (float) (-2 * Math.cos(zeroRad)),
        1,
        (float) (-2 * pole.re()),
        (float) (pole.modulus() * pole.modulus()));
  }
}

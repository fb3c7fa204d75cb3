package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Complex;
import java.util.List;
import java.util.Random;

/**
 * One filter of the ensemble.
 *
 * @param gain what one pass through the sections must be multiplied by
 */
record EnsembleFilter(List<Kernels.Biquad> sections, double gain) {
  /** How far poles and zeros move, as a share of the pole's distance from the unit circle. */
  private static final double SPREAD = 0.1;

  static EnsembleFilter of(List<Section> sections, double gainAtZero) {
    List<Kernels.Biquad> biquads = sections.stream().map(Section::biquad).toList();
    double gain = gainAtZero;
    for (Kernels.Biquad biquad : biquads) {
      gain *= (1.0 + biquad.a1() + biquad.a2()) / (1.0 + biquad.b1() + biquad.b2());
    }
    return new EnsembleFilter(biquads, gain);
  }

  /** Moves each pole within the unit circle and each zero along it, and keeps the gain at 0 Hz. */
  static EnsembleFilter perturbed(List<Section> sections, double gainAtZero, Random random) {
    return of(sections.stream().map(section -> moved(section, random)).toList(), gainAtZero);
  }

  private static Section moved(Section section, Random random) {
    double reach = SPREAD * (1 - section.pole().modulus());
    Complex shift = new Complex(uniform(random), section.isFirstOrder() ? 0 : uniform(random));
    return new Section(
        section.pole().plus(shift.times(reach)), section.zeroRad() + reach * uniform(random));
  }

  private static double uniform(Random random) {
    return 2 * random.nextDouble() - 1;
  }

  /** For each n, the share of the impulse response's RMS that comes at n or later. */
  double[] tails(int length) {
    double[] response = new double[length];
    response[0] = 1;
    for (Kernels.Biquad section : sections) {
      double first = 0;
      double second = 0;
      for (int n = 0; n < length; n++) {
        double x = response[n];
        double y = x + first;
        first = section.b1() * x - section.a1() * y + second;
        second = section.b2() * x - section.a2() * y;
        response[n] = y;
      }
    }
    double energy = 0;
    for (int n = length - 1; n >= 0; n--) {
      energy += response[n] * response[n];
      response[n] = energy;
    }
    for (int n = 0; n < length; n++) {
      response[n] = Math.sqrt(response[n] / energy);
    }
    return response;
  }
}

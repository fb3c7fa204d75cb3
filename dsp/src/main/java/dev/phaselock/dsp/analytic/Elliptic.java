package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.Complex;
import java.util.ArrayList;
import java.util.List;

/**
 * Designs elliptic low-pass filters with 0.1 dB of ripple and 70 dB of attenuation: Jacobi's
 * functions by Landen's transformation, then the bilinear transform.
 */
public final class Elliptic {
  private static final double PASS_EPSILON = Math.sqrt(Math.pow(10, 0.1 / 10) - 1);
  private static final double STOP_EPSILON = Math.sqrt(Math.pow(10, 70.0 / 10) - 1);
  private static final double DISCRIMINATION = PASS_EPSILON / STOP_EPSILON;

  /** A modulus squares at each step, so this many reach zero from any that a double can hold. */
  private static final int LANDEN_STEPS = 10;

  private Elliptic() {}

  /** The lowest order that meets both edges. */
  public static int order(double passHz, double stopHz, double rateHz) {
    double selectivity = Math.tan(Math.PI * passHz / rateHz) / Math.tan(Math.PI * stopHz / rateHz);
    return (int) Math.ceil(periodRatio(DISCRIMINATION) / periodRatio(selectivity));
  }

  /** The gain at 0 Hz: an even order starts at the bottom of its ripple. */
  public static double gainAtZero(int order) {
    return order % 2 == 1 ? 1 : 1 / Math.hypot(1, PASS_EPSILON);
  }

  /** The sections, with the most damped first so that rounding errors pass the least gain. */
  public static List<Section> lowPass(int order, double passHz, double rateHz) {
    double modulus = modulusOf(periodRatio(DISCRIMINATION) / order);
    double shift = imaginaryArcsn(1 / PASS_EPSILON, DISCRIMINATION) / order;
    double edge = Math.tan(Math.PI * passHz / rateHz);
    List<Section> sections = new ArrayList<>();
    if (order % 2 == 1) {
      double pole = -Math.abs(cd(new Complex(1, -shift), modulus).im());
      sections.add(new Section(new Complex((1 + edge * pole) / (1 - edge * pole), 0), Math.PI));
    }
    for (int i = order / 2; i >= 1; i--) {
      double u = (2.0 * i - 1) / order;
      Complex pole = Complex.J.times(cd(new Complex(u, -shift), modulus)).times(edge);
      double zero = edge / (modulus * cd(new Complex(u, 0), modulus).re());
      sections.add(
          new Section(Complex.ONE.plus(pole).over(Complex.ONE.minus(pole)), 2 * Math.atan(zero)));
    }
    return List.copyOf(sections);
  }

  /** K'/K for this modulus. */
  private static double periodRatio(double modulus) {
    return arithmeticGeometricMean(complement(modulus)) / arithmeticGeometricMean(modulus);
  }

  private static double arithmeticGeometricMean(double withOne) {
    double a = 1;
    double b = withOne;
    for (int step = 0; step < 2 * LANDEN_STEPS; step++) {
      double mean = (a + b) / 2;
      b = Math.sqrt(a * b);
      a = mean;
    }
    return a;
  }

  /** The modulus with this K'/K, as a quotient of theta functions. */
  private static double modulusOf(double periodRatio) {
    double nome = Math.exp(-Math.PI * periodRatio);
    double theta2 = 0;
    double theta3 = 1;
    for (int m = 0; m < 20; m++) {
      theta2 += 2 * Math.pow(nome, (m + 0.5) * (m + 0.5));
      theta3 += 2 * Math.pow(nome, (m + 1.0) * (m + 1.0));
    }
    return (theta2 / theta3) * (theta2 / theta3);
  }

  /** cd(u·K), from a cosine up through the descending moduli. */
  private static Complex cd(Complex u, double modulus) {
    Complex angle = u.times(Math.PI / 2);
    Complex w =
        new Complex(
            Math.cos(angle.re()) * Math.cosh(angle.im()),
            -Math.sin(angle.re()) * Math.sinh(angle.im()));
    double[] moduli = descending(modulus);
    for (int n = LANDEN_STEPS; n >= 1; n--) {
      w = w.times(1 + moduli[n]).over(Complex.ONE.plus(w.times(w).times(moduli[n])));
    }
    return w;
  }

  /** The v for which sn(j·v·K) = j·y. */
  private static double imaginaryArcsn(double y, double modulus) {
    double[] moduli = descending(modulus);
    for (int n = 1; n <= LANDEN_STEPS; n++) {
      y = 2 * y / ((1 + moduli[n]) * (1 + Math.hypot(1, moduli[n - 1] * y)));
    }
    return 2 / Math.PI * Math.log(y + Math.hypot(1, y));
  }

  private static double[] descending(double modulus) {
    double[] moduli = new double[LANDEN_STEPS + 1];
    moduli[0] = modulus;
    for (int n = 1; n <= LANDEN_STEPS; n++) {
      moduli[n] = Math.pow(moduli[n - 1] / (1 + complement(moduli[n - 1])), 2);
    }
    return moduli;
  }

  private static double complement(double modulus) {
    return Math.sqrt((1 - modulus) * (1 + modulus));
  }
}

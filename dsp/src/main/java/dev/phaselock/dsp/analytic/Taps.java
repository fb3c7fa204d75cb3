package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * A finite impulse response h(n), for n from -half to half, on complex rows. Since h(-n) is the
 * conjugate of h(n), its response is real and it has zero phase. Frequencies are in cycles per row.
 */
final class Taps {
  /** Kaiser's window with this parameter leaves ripples of 100 dB below the passband. */
  private static final double BETA = 10;

  /**
   * The half-length times the width of a slope, over which the gain falls from 99.5% to 0.5%. The
   * ripples begin a fifth of that width further out.
   */
  private static final double HALF_PER_SLOPE = 2.4;

  private final int half;
  private final Complex[] values;

  private Taps(int half, IntFunction<Complex> value) {
    this.half = half;
    values = new Complex[2 * half + 1];
    Arrays.setAll(values, i -> value.apply(i - half));
  }

  /** The half-length that gives a slope of this width. */
  static int halfFor(double slopeCycles) {
    double half = Math.ceil(HALF_PER_SLOPE / slopeCycles);
    if (half >= BandFilter.MAX_LOOKAHEAD_ROWS) {
      throw new IllegalArgumentException(
          "its filter reaches further than the limit of "
              + BandFilter.MAX_LOOKAHEAD_ROWS
              + " decimated samples; narrow the band, or move it away from half the rate");
    }
    return (int) half;
  }

  static Taps identity() {
    return new Taps(0, n -> Complex.ONE);
  }

  /** Passes what lies between two frequencies, at each of which the gain is a half. */
  static Taps between(double low, int lowHalf, double high, int highHalf) {
    return edge(high, highHalf).plus(edge(low, lowHalf), -1);
  }

  /** A response that falls by 1 at this frequency, and elsewhere rises with slope 1. */
  private static Taps edge(double cycles, int half) {
    Taps turn = edgeShift(cycles, half);
    return new Taps(
        half,
        n -> n == 0 ? new Complex(cycles, 0) : turn.at(n).over(new Complex(0, 2 * Math.PI * n)));
  }

  /** What a passband gains, per cycle, as an edge of this half-length moves outward. */
  static Taps edgeShift(double cycles, int half) {
    return new Taps(half, n -> Complex.polar(window(n, half), 2 * Math.PI * cycles * n));
  }

  Taps plus(Taps other, double factor) {
    return new Taps(Math.max(half, other.half), n -> at(n).plus(other.at(n).times(factor)));
  }

  /**
   * The nearest taps that give nothing for a tone of this frequency, even if its amplitude changes
   * along a parabola. They differ by a windowed parabola.
   */
  Taps withNullAt(double cycles) {
    double[] moments = new double[5];
    Complex[] leaks = {new Complex(0, 0), new Complex(0, 0), new Complex(0, 0)};
    for (int n = -half; n <= half; n++) {
      for (int power = 0; power < moments.length; power++) {
        double weight = Math.pow((double) n / half, power);
        moments[power] += weight * window(n, half);
        if (power < leaks.length) {
          leaks[power] =
              leaks[power].plus(at(n).times(Complex.polar(weight, -2 * Math.PI * cycles * n)));
        }
      }
    }
    double determinant = moments[0] * moments[4] - moments[2] * moments[2];
    Complex constant =
        leaks[0].times(moments[4]).minus(leaks[2].times(moments[2])).times(1 / determinant);
    Complex linear = leaks[1].times(1 / moments[2]);
    Complex square =
        leaks[2].times(moments[0]).minus(leaks[0].times(moments[2])).times(1 / determinant);
    Taps tone = edgeShift(cycles, half);
    return new Taps(
        half,
        n -> {
          double x = (double) n / half;
          Complex parabola = constant.plus(linear.times(x)).plus(square.times(x * x));
          return at(n).minus(tone.at(n).times(parabola));
        });
  }

  double gain(double cycles) {
    double gain = 0;
    for (int n = -half; n <= half; n++) {
      gain += at(n).times(Complex.polar(1, -2 * Math.PI * cycles * n)).re();
    }
    return Math.abs(gain);
  }

  /** The same taps, laid out for the kernels. */
  Convolution convolution() {
    int gap = 2 * values.length;
    float[] weights = new float[2 * gap];
    for (int i = 0; i < values.length; i++) {
      Complex tap = at(half - i);
      weights[2 * i] = (float) tap.re();
      weights[2 * i + 1] = (float) -tap.im();
      weights[gap + 2 * i] = (float) tap.im();
      weights[gap + 2 * i + 1] = (float) tap.re();
    }
    return new Convolution(half, new Kernels.Weights(weights, gap, 1));
  }

  private Complex at(int n) {
    return Math.abs(n) > half ? new Complex(0, 0) : values[n + half];
  }

  private static double window(int n, int half) {
    double x = (double) n / half;
    return bessel(BETA * Math.sqrt(1 - x * x)) / bessel(BETA);
  }

  /** I0, by its series, which has converged after 30 terms for arguments up to 10. */
  private static double bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k <= 30; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}

package dev.phaselock.dsp.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FullyTraversedDftTest {
  /** Huang 2018, section 2: cut N subsequences, rotate each, transform each, and average. */
  private static Complex fourSteps(double[] window, int order, int bin) {
    Complex mean = new Complex(0, 0);
    for (int m = 0; m < order; m++) {
      double[] sub = Arrays.copyOfRange(window, order - 1 - m, 2 * order - 1 - m);
      for (int n = 0; n < order; n++) {
        mean =
            mean.plus(
                Complex.polar(
                    sub[(n + m) % order] / order / order, -2 * Math.PI * bin * n / order));
      }
    }
    return mean;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 13, 32, 50})
  void equalsThePapersFourLiteralSteps(int order) {
    double[] window = new Random(order).doubles(2L * order - 1).toArray();
    FullyTraversedDft dft = new FullyTraversedDft(order, false);
    double[] bins = new double[2 * order];
    dft.spectrum(window.clone(), new DoubleFFT_1D(order), bins);
    for (int k = 0; k < order; k++) {
      Complex expected = fourSteps(window, order, k).times(2);
      assertThat(new Complex(bins[2 * k], bins[2 * k + 1]).minus(expected).modulus())
          .isCloseTo(0, within(1e-12));
      assertThat(dft.at(k, order, window).minus(expected).modulus()).isCloseTo(0, within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1.32, 1.32",
    "0.1, 1.42, 1.33",
    "0.2, 1.73, 1.32",
    "0.3, 2.44, 1.33",
    "0.4, 4.08, 1.33",
    "0.5, 8.34, 1.32"
  })
  void phaseVarianceOverTheBoundIsAsTabled(double offsetBins, double atBin, double exact) {
    int order = 128;
    int trials = 20_000;
    FullyTraversedDft dft = new FullyTraversedDft(order, false);
    Complex[][] weights = {dft.weights(3, order), dft.weights(3 + offsetBins, order)};
    Complex[] tone = new Complex[dft.length()];
    Arrays.setAll(
        tone, i -> Complex.polar(1, 2 * Math.PI * (3 + offsetBins) * (i - order + 1) / order));
    SplittableRandom random = new SplittableRandom(1);
    double[] squares = new double[2];
    for (int trial = 0; trial < trials; trial++) {
      Complex atItsBin = new Complex(0, 0);
      Complex atItself = new Complex(0, 0);
      for (int i = 0; i < tone.length; i++) {
        Complex x =
            tone[i].plus(
                new Complex(random.nextGaussian(), random.nextGaussian()).times(Math.sqrt(0.5)));
        atItsBin = atItsBin.plus(x.times(weights[0][i]));
        atItself = atItself.plus(x.times(weights[1][i]));
      }
      squares[0] += Math.pow(atItsBin.angleRad(), 2);
      squares[1] += Math.pow(atItself.angleRad(), 2);
    }
    // Eq. 51 at 0 dB. The table and this estimate each have a standard error of 1%.
    double bound = 1.0 / (2 * dft.length());
    assertThat(squares[0] / trials / bound).isCloseTo(atBin, withinPercentage(4));
    assertThat(squares[1] / trials / bound).isCloseTo(exact, withinPercentage(4));
  }
}

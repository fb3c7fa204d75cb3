package dev.phaselock.dsp.phase;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * The transform of order N, which reads 2N-1 samples under a triangle. For a tone A·cos(ωn + φ),
 * with n counted from the centre, it gives A·exp(jφ).
 *
 * @param detrend whether the window's least-squares line is removed first
 */
public record FullyTraversedDft(int order, boolean detrend) {
  static {
    // Flink's tasks are the parallelism, and JTransforms' own threads would keep the JVM alive.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  public FullyTraversedDft {
    if (order < 2) {
      throw new IllegalArgumentException("the window must hold at least 3 samples");
    }
  }

  public int length() {
    return 2 * order - 1;
  }

  /** The weight of each of the window's samples, for the transform at exactly this frequency. */
  public Complex[] weights(double frequencyHz, double rateHz) {
    Complex[] weights = new Complex[length()];
    double[] re = new double[length()];
    double[] im = new double[length()];
    for (int n = 1 - order; n < order; n++) {
      Complex weight = Complex.polar(triangle(n), -SampleClock.phaseRad(frequencyHz, n, rateHz));
      re[n + order - 1] = weight.re();
      im[n + order - 1] = weight.im();
    }
    // Removing a line is a symmetric projection, so it may be done to the weights instead.
    removeLine(re);
    removeLine(im);
    Arrays.setAll(weights, i -> new Complex(re[i], im[i]));
    return weights;
  }

  /** The transform of one window at exactly this frequency. */
  public Complex at(double frequencyHz, double rateHz, double[] window) {
    Complex[] weights = weights(frequencyHz, rateHz);
    Complex sum = new Complex(0, 0);
    for (int i = 0; i < weights.length; i++) {
      sum = sum.plus(weights[i].times(window[i]));
    }
    return sum;
  }

  /** The gain for a tone that lies {@code offsetBins} from the bin that is read (eq. 24). */
  public double gain(double offsetBins) {
    if (offsetBins == 0) {
      return 1;
    }
    double ratio =
        Math.sin(Math.PI * offsetBins) / (order * Math.sin(Math.PI * offsetBins / order));
    return ratio * ratio;
  }

  /**
   * Writes all N bins into {@code bins}, real and imaginary parts in turn, and spoils the window.
   *
   * @param fft a plan of size N
   */
  void spectrum(double[] window, DoubleFFT_1D fft, double[] bins) {
    removeLine(window);
    // Huang 2018, eq. 34: fold 2N-1 samples onto N.
    bins[0] = triangle(0) * window[order - 1];
    for (int n = 1; n < order; n++) {
      bins[n] = triangle(n) * window[order - 1 + n] + triangle(n - order) * window[n - 1];
    }
    Arrays.fill(bins, order, 2 * order, 0);
    fft.realForwardFull(bins);
  }

  /** Doubled, since a real tone has half of its amplitude at the negative frequency. */
  private double triangle(int n) {
    return 2.0 * (order - Math.abs(n)) / ((double) order * order);
  }

  private void removeLine(double[] window) {
    if (!detrend) {
      return;
    }
    double sum = 0;
    double moment = 0;
    for (int n = 1 - order; n < order; n++) {
      sum += window[n + order - 1];
      moment += n * window[n + order - 1];
    }
    double mean = sum / length();
    double slope = moment / ((order - 1.0) * order * length() / 3);
    for (int n = 1 - order; n < order; n++) {
      window[n + order - 1] -= mean + slope * n;
    }
  }
}

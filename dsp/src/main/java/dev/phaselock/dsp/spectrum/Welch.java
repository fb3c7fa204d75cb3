package dev.phaselock.dsp.spectrum;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Welch's estimate of the one-sided power spectral density: the mean periodogram of Hann windows
 * that overlap by half, each less its least-squares line. Not thread-safe.
 */
public final class Welch {
  private final double rateHz;
  private final DoubleFFT_1D fft;
  private final double[] taper;
  private final double[] segment;

  /** Each window has {@code length} samples, which must be even and at least 4. */
  public Welch(int length, double rateHz) {
    if (length < 4 || length % 2 != 0) {
      throw new IllegalArgumentException(
          "a window of " + length + " samples; it needs an even number from 4 up");
    }
    this.rateHz = rateHz;
    fft = new DoubleFFT_1D(length);
    taper = new double[length];
    segment = new double[length];
    Arrays.setAll(taper, n -> 0.5 - 0.5 * Math.cos(2 * Math.PI * n / length));
  }

  /** The distance between two bins. */
  public double stepHz() {
    return rateHz / taper.length;
  }

  /**
   * The density in squared units per hertz, from 0 Hz to just below half the rate. The last window
   * ends with the signal. Windows with a missing value are left out, and with none left all is NaN.
   */
  public double[] density(float[] signal) {
    int length = taper.length;
    double[] sums = new double[length / 2];
    int windows = 0;
    for (int from = signal.length - length; from >= 0; from -= length / 2) {
      if (load(signal, from)) {
        fft.realForward(segment);
        // Element 1 is the bin at half the rate, and 0 Hz has no mirror image.
        sums[0] += segment[0] * segment[0];
        for (int k = 1; k < sums.length; k++) {
          sums[k] +=
              2 * (segment[2 * k] * segment[2 * k] + segment[2 * k + 1] * segment[2 * k + 1]);
        }
        windows++;
      }
    }
    // The squares of a Hann window add up to 3/8 of its length.
    double divisor = windows * rateHz * length * 3 / 8;
    Arrays.setAll(sums, k -> sums[k] / divisor);
    return sums;
  }

  /** Detrends and tapers one window, and says whether it is whole. */
  private boolean load(float[] signal, int from) {
    int length = taper.length;
    double centre = (length - 1) / 2.0;
    double sum = 0;
    double moment = 0;
    for (int n = 0; n < length; n++) {
      sum += signal[from + n];
      moment += signal[from + n] * (n - centre);
    }
    double mean = sum / length;
    double slope = 12 * moment / (length * ((double) length * length - 1));
    for (int n = 0; n < length; n++) {
      segment[n] = (signal[from + n] - mean - slope * (n - centre)) * taper[n];
    }
    return Double.isFinite(sum);
  }
}

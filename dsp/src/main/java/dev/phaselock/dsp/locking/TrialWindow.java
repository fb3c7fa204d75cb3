package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.phase.FullyTraversedDft;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.Arrays;
import java.util.List;

/** The fully-traversed DFT of a trial's window, with its phases referred to the trial's onset. */
public final class TrialWindow {
  private static final long MAX_WEIGHTS = 1 << 22;

  private final long latency;
  private final Complex[][] weights;

  /** The window has 2·order - 1 samples, and starts {@code latency} samples after the onset. */
  public TrialWindow(List<Double> frequenciesHz, double rateHz, long latency, long order) {
    if (2 * order * frequenciesHz.size() > MAX_WEIGHTS) {
      throw new IllegalArgumentException(
          "its window times its frequencies is above the limit of "
              + MAX_WEIGHTS
              + " samples; shorten the window");
    }
    this.latency = latency;
    FullyTraversedDft dft = new FullyTraversedDft((int) order, true);
    weights = new Complex[frequenciesHz.size()][];
    for (int f = 0; f < weights.length; f++) {
      double hertz = frequenciesHz.get(f);
      Complex back = Complex.polar(1, -SampleClock.phaseRad(hertz, latency + order - 1, rateHz));
      weights[f] =
          Arrays.stream(dft.weights(hertz, rateHz)).map(back::times).toArray(Complex[]::new);
    }
  }

  public long latency() {
    return latency;
  }

  public int length() {
    return weights[0].length;
  }

  /** One coefficient for each frequency. They are exactly 0 for a constant window. */
  public Complex[] coefficients(double[] window) {
    Complex[] coefficients = new Complex[weights.length];
    for (int f = 0; f < weights.length; f++) {
      double re = 0;
      double im = 0;
      for (int n = 0; n < window.length; n++) {
        re += weights[f][n].re() * (window[n] - window[0]);
        im += weights[f][n].im() * (window[n] - window[0]);
      }
      coefficients[f] = new Complex(re, im);
    }
    return coefficients;
  }
}

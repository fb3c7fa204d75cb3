package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.SlidingSums;

/**
 * The linear-phase filter that shifts a band to 0 Hz and keeps every step-th sample.
 *
 * <p>It is six moving averages of one step each. Their zeros lie on the very frequencies that would
 * alias into the band, and give 140 dB at its edge, as the two elliptic passes do. Three taps, a
 * step apart, level their droop to within 0.04% in the band.
 *
 * @param offsetGain what the weights make of a constant
 */
record Decimator(SlidingSums.Design sums, Complex offsetGain) {
  private static final int AVERAGES = 6;

  static Decimator of(Band band, double rateHz, int step) {
    double[] taps =
        step == 1 ? new double[] {1} : levelled(averages(step), step, band.passHz() / rateHz);
    int half = taps.length / 2;
    float[] weights = new float[2 * taps.length];
    Complex offsetGain = new Complex(0, 0);
    for (int n = -half; n <= half; n++) {
      // Doubled, since a real tone has half of its amplitude at the negative frequency.
      Complex weight =
          Complex.polar(2 * taps[n + half], -SampleClock.phaseRad(band.centerHz(), n, rateHz));
      weights[2 * (n + half)] = (float) weight.re();
      weights[2 * (n + half) + 1] = (float) weight.im();
      offsetGain = offsetGain.plus(weight);
    }
    return new Decimator(new SlidingSums.Design(half, step, 1, weights), offsetGain);
  }

  private static double[] averages(int step) {
    double[] taps = {1};
    for (int pass = 0; pass < AVERAGES; pass++) {
      double[] wider = new double[taps.length + step - 1];
      double sum = 0;
      for (int n = 0; n < wider.length; n++) {
        sum += (n < taps.length ? taps[n] : 0) - (n >= step ? taps[n - step] : 0);
        wider[n] = sum / step;
      }
      taps = wider;
    }
    return taps;
  }

  /** Convolves with [-a, 1 + 2a, -a], where a makes the gain exactly 1 at the passband's edge. */
  private static double[] levelled(double[] taps, int step, double edgeCycles) {
    double droop =
        Math.pow(
            Math.sin(Math.PI * edgeCycles * step) / (step * Math.sin(Math.PI * edgeCycles)),
            AVERAGES);
    double a = (1 / droop - 1) / (2 - 2 * Math.cos(2 * Math.PI * edgeCycles * step));
    double[] levelled = new double[taps.length + 2 * step];
    for (int n = 0; n < taps.length; n++) {
      levelled[n] -= a * taps[n];
      levelled[n + step] += (1 + 2 * a) * taps[n];
      levelled[n + 2 * step] -= a * taps[n];
    }
    return levelled;
  }
}

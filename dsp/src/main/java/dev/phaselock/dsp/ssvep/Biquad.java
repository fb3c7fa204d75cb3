package dev.phaselock.dsp.ssvep;

import java.util.List;
import java.util.stream.IntStream;

/** A second-order filter section, designed by the bilinear transform. */
record Biquad(double b0, double b1, double b2, double a1, double a2) {
  static List<Biquad> lowPass(int evenOrder, double cutoffHz, double rateHz) {
    double k = warped(cutoffHz, rateHz);
    return butterworth(evenOrder, k, k * k, 2 * k * k);
  }

  static List<Biquad> highPass(int evenOrder, double cutoffHz, double rateHz) {
    return butterworth(evenOrder, warped(cutoffHz, rateHz), 1, -2);
  }

  static Biquad notch(double frequencyHz, double widthHz, double rateHz) {
    double gain = 1 / (1 + warped(widthHz, rateHz));
    double middle = -2 * gain * Math.cos(2 * Math.PI * frequencyHz / rateHz);
    return new Biquad(gain, middle, gain, middle, 2 * gain - 1);
  }

  /** Runs the sections over the values in place, from rest. */
  static void filter(List<Biquad> sections, double[] values) {
    // Sample by sample, so that the processor works on all the sections at once.
    Biquad[] all = sections.toArray(Biquad[]::new);
    double[] first = new double[all.length];
    double[] second = new double[all.length];
    for (int n = 0; n < values.length; n++) {
      double in = values[n];
      for (int s = 0; s < all.length; s++) {
        Biquad section = all[s];
        double out = section.b0 * in + first[s];
        first[s] = section.b1 * in + second[s] - section.a1 * out;
        second[s] = section.b2 * in - section.a2 * out;
        in = out;
      }
      values[n] = in;
    }
  }

  private static double warped(double frequencyHz, double rateHz) {
    return Math.tan(Math.PI * frequencyHz / rateHz);
  }

  private static List<Biquad> butterworth(int order, double k, double outer, double middle) {
    return IntStream.range(0, order / 2)
        .mapToObj(
            pair -> {
              double damping = 2 * k * Math.sin(Math.PI * (2 * pair + 1) / (2 * order));
              double a0 = 1 + damping + k * k;
              return new Biquad(
                  outer / a0,
                  middle / a0,
                  outer / a0,
                  2 * (k * k - 1) / a0,
                  (1 - damping + k * k) / a0);
            })
        .toList();
  }
}

package dev.phaselock.dsp.ssvep;

import org.jtransforms.dct.DoubleDCT_1D;

/** Keeps of each frequency in a set of means the share of its power that is not noise. */
final class Wiener {
  /** Spectra are smoothed this far, since a few trials show no finer detail. */
  private static final double RESOLUTION_HZ = 12;

  private final DoubleDCT_1D transform;
  private final double resolutionBins;
  private final double[][] noiseSpectra;

  Wiener(Examples noise, Passband passband) {
    transform = new DoubleDCT_1D(passband.length());
    resolutionBins = RESOLUTION_HZ * 2 * passband.length() / passband.rateHz();
    double[][][] spectra =
        Signals.each(noise.size(), i -> Signals.map(noise.signal(i), this::spectrum));
    noiseSpectra = power(spectra, Signals.of(noise.size(), i -> 1));
  }

  /** Each signal is the mean of so many trials. */
  double[][][] denoised(double[][][] means, double[] counts) {
    double[][][] spectra = Signals.each(means.length, k -> Signals.map(means[k], this::spectrum));
    double[][] power = power(spectra, counts);
    double meanCount = Signals.sum(counts) / counts.length;
    for (int k = 0; k < means.length; k++) {
      for (int c = 0; c < power.length; c++) {
        for (int bin = 0; bin < power[c].length; bin++) {
          double noise = noiseSpectra[c][bin];
          double signal = Math.max(0, power[c][bin] - noise) / meanCount;
          spectra[k][c][bin] *= signal / (signal + noise / counts[k] + Signals.TINY);
        }
        transform.inverse(spectra[k][c], true);
      }
    }
    return spectra;
  }

  private double[] spectrum(double[] row) {
    double[] spectrum = row.clone();
    transform.forward(spectrum, true);
    return spectrum;
  }

  private double[][] power(double[][][] spectra, double[] weights) {
    double[][] power = new double[spectra[0].length][spectra[0][0].length];
    for (int i = 0; i < spectra.length; i++) {
      Signals.add(
          power,
          weights[i] / spectra.length,
          Signals.map(spectra[i], row -> Signals.product(row, row)));
    }
    return Signals.map(power, row -> Signals.smoothed(row, resolutionBins));
  }
}

package dev.phaselock.dsp.ssvep;

import org.jtransforms.fft.DoubleFFT_1D;

/** The noise's covariance at each frequency, from trials less the bins of their own target. */
final class CrossSpectra {
  /** The bins of a trial's own lines still count a little, since a short window has few others. */
  private static final double OWN_WEIGHT = 0.02;

  /** The share of the whole band's covariance in that of each line. */
  private static final double SHRINKAGE = 0.01;

  private final Harmonics harmonics;
  private final double[][][] sums;
  private final double[] weights;

  CrossSpectra(Harmonics harmonics, Examples windows) {
    this.harmonics = harmonics;
    int length = harmonics.passband.length();
    DoubleFFT_1D transform = new DoubleFFT_1D(length);
    sums = new double[length / 2 + 1][2 * windows.leads()][2 * windows.leads()];
    weights = new double[sums.length];
    for (int i = 0; i < windows.size(); i++) {
      double[][] spectra =
          Signals.map(
              windows.signal(i),
              row -> {
                double[] bins = Signals.of(2 * length, n -> n % 2 == 0 ? row[n / 2] : 0);
                transform.complexForward(bins);
                return bins;
              });
      for (int bin = 0; bin < sums.length; bin++) {
        int at = 2 * bin;
        boolean own = harmonics.isNear(windows.label(i), bin * harmonics.binHz(), 0.99);
        double weight = own ? OWN_WEIGHT : 1;
        double[][] phasors = Signals.map(spectra, row -> new double[] {row[at], row[at + 1]});
        Matrices.addGram(sums[bin], weight, embedded(phasors));
        weights[bin] += weight;
      }
    }
  }

  /** The complex vector z, given as a row of two parts for each lead, as the columns z and iz. */
  static double[][] embedded(double[][] phasors) {
    return Signals.stack(
        Signals.map(phasors, z -> new double[] {z[0], -z[1]}),
        Signals.map(phasors, z -> new double[] {z[1], z[0]}));
  }

  /**
   * For each line, the matrix that whitens its noise. All turn the leads as little as they can, so
   * that one source looks alike at every line.
   */
  double[][][] whiteners(double spreadHz) {
    int size = sums[0].length;
    double[][] broad = new double[size][size];
    for (int bin = 0; bin < sums.length; bin++) {
      // The square of the frequency evens out the EEG's slope.
      Signals.add(broad, (double) bin * bin, sums[bin]);
    }
    double[][] common = Matrices.inverseRoot(broad, 1e-6);
    return Signals.each(
        harmonics.size(),
        line -> {
          double[][] near = around(harmonics.frequencyHz(line), spreadHz);
          double[][] white = Matrices.timesTransposed(Matrices.times(common, near), common);
          return Matrices.times(Matrices.inverseRoot(white, SHRINKAGE), common);
        });
  }

  private double[][] around(double frequencyHz, double spreadHz) {
    double[] nearness =
        Signals.of(
            sums.length,
            bin -> 1 / (1 + Math.pow((bin * harmonics.binHz() - frequencyHz) / spreadHz, 2)));
    double total = Signals.dot(nearness, weights);
    double[][] mean = new double[sums[0].length][sums[0].length];
    for (int bin = 0; bin < sums.length; bin++) {
      Signals.add(mean, nearness[bin] / total, sums[bin]);
    }
    return mean;
  }
}

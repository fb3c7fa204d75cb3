package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Measures lines without calibration, by Wilks' test of a line's phasors on all leads against the
 * covariance of its neighbours. The phase is not kept.
 */
final class BlindMeter implements LineMeter {
  private static final int MOST_COMPONENTS = 10;

  /** Fewer make the covariance too poor to invert. */
  private static final int NEIGHBOURS_PER_COMPONENT = 2;

  private final Harmonics harmonics;
  private final int mostComponents;

  BlindMeter(Harmonics harmonics) {
    this.harmonics = harmonics;
    int fewest =
        IntStream.range(0, harmonics.size()).map(harmonics::neighbourCount).min().orElseThrow();
    mostComponents = Math.max(1, Math.min(MOST_COMPONENTS, fewest / NEIGHBOURS_PER_COMPONENT));
  }

  @Override
  public Complex[][] phasors(double[][] epoch, boolean discountsAlpha) {
    double[][] signal = components(harmonics.passband.apply(epoch));
    double[] zero = new double[signal[0].length];
    Complex[][] phasors = new Complex[harmonics.size()][];
    for (int i = 0; i < phasors.length; i++) {
      int line = i;
      LineSpectrum[] spectra =
          Arrays.stream(signal)
              .map(row -> harmonics.spectrum(line, row, zero))
              .toArray(LineSpectrum[]::new);
      phasors[i] = new Complex[] {new Complex(Math.sqrt(surprise(spectra, discountsAlpha)), 0)};
    }
    return phasors;
  }

  /** The leading principal components, mixed so that their fast activity is white. */
  private double[][] components(double[][] signal) {
    double[][] even =
        Signals.map(
            signal,
            row -> Signals.scaled(row, 1 / Math.sqrt(Signals.dot(row, row) + Signals.TINY)));
    Matrices.Eigen axes = Matrices.eigen(Matrices.gram(even));
    // A common reference leaves one axis with nothing but rounding.
    long rank = Arrays.stream(axes.values).filter(value -> value > 1e-8 * axes.values[0]).count();
    double[][] leading =
        Matrices.times(axes.leading((int) Math.max(1, Math.min(mostComponents, rank))), even);
    double[][] steps =
        Signals.map(leading, row -> Signals.of(row.length - 1, n -> row[n + 1] - row[n]));
    return Matrices.times(Matrices.whitener(Matrices.ridged(Matrices.gram(steps), 1e-6)), leading);
  }

  /** Minus the logarithm of the test's p-value. */
  private static double surprise(LineSpectrum[] spectra, boolean discountsAlpha) {
    int size = spectra.length;
    int count = spectra[0].neighbours(LineSpectrum.NOISE_BAND_HZ, NEIGHBOURS_PER_COMPONENT * size);
    if (count == 0) {
      return 0;
    }
    double[][] noise = Matrices.gram(parts(spectra, LineSpectrum.FIRST_NEIGHBOUR, count));
    double[][] line = parts(spectra, LineSpectrum.LINE, 1);
    double[][] white = Matrices.times(Matrices.whitener(Matrices.ridged(noise, 1e-6)), line);
    double factor = discountsAlpha ? strongest(spectra, line).alphaFactor() : 1;
    double[][] ratio = Signals.scaled(Matrices.gram(Matrices.transposed(white)), 1 / factor);
    double inverseLambda = (1 + ratio[0][0]) * (1 + ratio[1][1]) - ratio[0][1] * ratio[0][1];
    // Bartlett's approximation: this is gamma distributed, with the components for its shape.
    double gamma = (count - (size - 1) / 4.0) * Math.log(Math.max(1, inverseLambda));
    double term = 1;
    double series = 1;
    for (int i = 1; i < size; i++) {
      term *= gamma / i;
      series += term;
    }
    return Math.max(0, gamma - Math.log(series));
  }

  /** For each component, the real and the imaginary parts of some of its phasors. */
  private static double[][] parts(LineSpectrum[] spectra, int first, int count) {
    return Signals.matrix(
        spectra.length,
        c ->
            Signals.of(
                2 * count, j -> (j % 2 == 0 ? spectra[c].re() : spectra[c].im())[first + j / 2]));
  }

  /** The mixture in which the line has the most power. */
  private static LineSpectrum strongest(LineSpectrum[] spectra, double[][] line) {
    double[][] axis = Matrices.eigen(Matrices.gram(line)).leading(1);
    return new LineSpectrum(
        spectra[0].frequencyHz(),
        spectra[0].binHz(),
        spectra[0].historyShare(),
        Matrices.times(axis, Signals.matrix(spectra.length, c -> spectra[c].re()))[0],
        Matrices.times(axis, Signals.matrix(spectra.length, c -> spectra[c].im()))[0]);
  }
}

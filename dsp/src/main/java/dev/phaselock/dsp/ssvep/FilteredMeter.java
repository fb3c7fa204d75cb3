package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Complex;
import java.util.Arrays;

/**
 * Measures each line through complex spatial filters. They are learned from the lines' power, so
 * they need no locking to the markers. A complex vector is held as its real and then its imaginary
 * parts.
 */
final class FilteredMeter implements LineMeter {
  private static final String FILTERS = "line-filters";
  private static final int FEWEST_NEIGHBOURS = 8;

  /** The noise at a line is learned from about this far on either side. */
  private static final double NOISE_SPREAD_HZ = 2;

  /** A trial's weight for a line of another frequency, and for one of another order. */
  private static final double SAME_ORDER = 0.3;

  private static final double OTHER_ORDER = 0.15;

  private final Harmonics harmonics;
  private final double[][][] filters;

  FilteredMeter(Harmonics harmonics, int leads, Parameters learned) {
    this.harmonics = harmonics;
    filters = learned.getEach(FILTERS, harmonics.size(), components(leads), 2 * leads);
  }

  static int components(int leads) {
    return Math.min(2, leads);
  }

  static FilteredMeter learn(
      Experiment experiment, Harmonics harmonics, Examples raw, Parameters into) {
    Passband passband = harmonics.passband;
    Examples leads = raw.map(epoch -> Signals.tail(passband.apply(epoch), passband.length()));
    double[][] mix = Frontend.unlockedMix(experiment, leads);
    Examples windows = muted(leads.map(window -> Matrices.times(mix, window)));
    double[][][] whiteners = new CrossSpectra(harmonics, windows).whiteners(NOISE_SPREAD_HZ);
    int width = 2 * mix.length;
    double[][][] scatters = new double[harmonics.size()][width][width];
    double[] timesS = passband.timesS();
    for (int k = 0; k < windows.targets(); k++) {
      for (int line : harmonics.ofTarget[k]) {
        double[][] kernel =
            FourierCoefficients.kernel(new Flicker(harmonics.frequencyHz(line), 0), timesS);
        for (double[][] window : windows.of(k)) {
          double[][] phasors = CrossSpectra.embedded(Matrices.timesTransposed(window, kernel));
          Matrices.addGram(scatters[line], 1, Matrices.times(whiteners[line], phasors));
        }
      }
    }
    into.putEach(
        FILTERS,
        Signals.each(
            harmonics.size(),
            line -> {
              double[][] axes = Matrices.eigen(shared(harmonics, scatters, line)).vectors;
              // Each complex eigenvector comes twice, once times i.
              double[][] best = Signals.matrix(components(raw.leads()), c -> axes[2 * c]);
              return Signals.map(Matrices.times(best, whiteners[line]), row -> onLeads(row, mix));
            }));
    return new FilteredMeter(harmonics, raw.leads(), into);
  }

  @Override
  public Complex[][] phasors(double[][] epoch, boolean discountsAlpha) {
    double[][] signal = harmonics.passband.apply(epoch);
    Complex[][] phasors = new Complex[filters.length][filters[0].length];
    for (int line = 0; line < filters.length; line++) {
      for (int c = 0; c < filters[line].length; c++) {
        double[] real = new double[signal[0].length];
        double[] imaginary = new double[real.length];
        for (int lead = 0; lead < signal.length; lead++) {
          Signals.add(real, filters[line][c][lead], signal[lead]);
          Signals.add(imaginary, -filters[line][c][signal.length + lead], signal[lead]);
        }
        phasors[line][c] = standardised(harmonics.spectrum(line, real, imaginary), discountsAlpha);
      }
    }
    return phasors;
  }

  /**
   * The ratio of the powers is F(2, 2m), which m·ln(1 + F/m) turns into an exponential variable.
   */
  private static Complex standardised(LineSpectrum spectrum, boolean discountsAlpha) {
    int count = spectrum.neighbours(LineSpectrum.NOISE_BAND_HZ, FEWEST_NEIGHBOURS);
    double power = spectrum.power(LineSpectrum.LINE) + Signals.TINY;
    double noise = spectrum.noise(count) * (discountsAlpha ? spectrum.alphaFactor() : 1);
    double surprise = count * Math.log1p(power / (noise + Signals.TINY));
    return new Complex(spectrum.re()[LineSpectrum.LINE], spectrum.im()[LineSpectrum.LINE])
        .times(Math.sqrt(surprise / power));
  }

  /** The lines come from nearly one place in the head, so each borrows the others' trials. */
  private static double[][] shared(Harmonics harmonics, double[][][] scatters, int line) {
    double[][] sum = new double[scatters[0].length][scatters[0].length];
    for (int other = 0; other < scatters.length; other++) {
      boolean alike = harmonics.lines.get(other).order() == harmonics.lines.get(line).order();
      Signals.add(sum, other == line ? 1 : alike ? SAME_ORDER : OTHER_ORDER, scatters[other]);
    }
    return sum;
  }

  /** Scales the trials that are louder than the median down to it. */
  private static Examples muted(Examples windows) {
    double[] powers = Signals.of(windows.size(), i -> Signals.meanSquare(windows.signal(i)));
    Arrays.sort(powers);
    double median = powers[powers.length / 2] + Signals.TINY;
    return windows.map(
        window ->
            Signals.scaled(
                window, Math.sqrt(median / Math.max(median, Signals.meanSquare(window)))));
  }

  private static double[] onLeads(double[] filter, double[][] mix) {
    double[][] halves = {
      Arrays.copyOf(filter, mix.length), Arrays.copyOfRange(filter, mix.length, filter.length)
    };
    double[][] parts = Matrices.times(halves, mix);
    int leads = mix[0].length;
    return Signals.of(2 * leads, i -> parts[i / leads][i % leads]);
  }
}

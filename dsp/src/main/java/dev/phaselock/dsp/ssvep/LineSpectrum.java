package dev.phaselock.dsp.ssvep;

import java.util.Arrays;

/**
 * One component's phasors at a line: over the window, over the time before it, and at the
 * neighbouring frequencies, nearest first. A steady response is absent from the neighbours.
 *
 * @param historyShare the time before the window, as a share of the window
 */
record LineSpectrum(
    double frequencyHz, double binHz, double historyShare, double[] re, double[] im) {
  static final int LINE = 0;
  static final int BEFORE = 1;
  static final int FIRST_NEIGHBOUR = 2;

  /** The noise at a line is measured over a band this wide. */
  static final double NOISE_BAND_HZ = 8;

  private static final double ALPHA_LOW_HZ = 7;
  private static final double ALPHA_HIGH_HZ = 14;
  private static final double PEAK_BAND_HZ = 2;
  private static final double FLOOR_BAND_HZ = 16;

  /** What lies before the window counts for this many neighbours. */
  private static final double HISTORY_WEIGHT = 2;

  /** A spectrum without a peak often stands this far above its median by chance. */
  private static final double FLAT_RATIO = 1.5;

  private static final double PEAK_EXPONENT = 2.5;

  /** Lets a strong response through although its amplitude wavers. */
  private static final double LARGEST_ALPHA_FACTOR = 25;

  double power(int index) {
    return re[index] * re[index] + im[index] * im[index];
  }

  /** How many neighbours fill a band: at least {@code least}, if there are so many. */
  int neighbours(double bandHz, int least) {
    return Math.min(re.length - FIRST_NEIGHBOUR, Math.max(least, (int) Math.round(bandHz / binHz)));
  }

  /** The summed power of the nearest neighbours. */
  double noise(int neighbours) {
    return Signals.sum(Signals.of(neighbours, j -> power(FIRST_NEIGHBOUR + j)));
  }

  /**
   * How many times the noise at the line may exceed that of its band. Alpha can be narrower than a
   * bin, but it waxes and wanes, which shows in the nearest neighbours and before the window.
   */
  double alphaFactor() {
    int near = neighbours(PEAK_BAND_HZ, 4);
    if (frequencyHz <= ALPHA_LOW_HZ || frequencyHz >= ALPHA_HIGH_HZ || near == 0) {
      return 1;
    }
    double[] floor = Signals.of(neighbours(FLOOR_BAND_HZ, 12), j -> power(FIRST_NEIGHBOUR + j));
    Arrays.sort(floor);
    // The median of an exponential variable is ln 2 times its mean.
    double level = (floor[floor.length / 2] + floor[(floor.length - 1) / 2]) / 2 / Math.log(2);
    double peak = (noise(near) + HISTORY_WEIGHT * unsteadyPower()) / (near + HISTORY_WEIGHT);
    double excess = Math.max(1, peak / (FLAT_RATIO * level + Signals.TINY));
    return Math.min(LARGEST_ALPHA_FACTOR, Math.pow(excess, PEAK_EXPONENT));
  }

  /** What the time before holds beyond the window's sinusoid, which may have begun within it. */
  private double unsteadyPower() {
    double along = (re[BEFORE] * re[LINE] + im[BEFORE] * im[LINE]) / (power(LINE) + Signals.TINY);
    double share = Math.min(1, Math.max(0, along));
    double x = re[BEFORE] - share * re[LINE];
    double y = im[BEFORE] - share * im[LINE];
    return historyShare * (x * x + y * y);
  }
}

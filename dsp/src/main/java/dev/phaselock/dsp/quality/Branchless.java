package dev.phaselock.dsp.quality;

/**
 * The larger and the smaller of two numbers of like size, to within rounding. On measures of noise
 * a branch cannot be predicted, and {@link Math#max} pays for the sign of zero. NaN gives NaN.
 */
final class Branchless {
  private Branchless() {}

  static float larger(float a, float b) {
    return (a + b + Math.abs(a - b)) * 0.5f;
  }

  static float smaller(float a, float b) {
    return (a + b - Math.abs(a - b)) * 0.5f;
  }
}

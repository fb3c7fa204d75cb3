package dev.phaselock.dsp.kernel;

/**
 * The arctangent in degrees as t·P(t²), for |t| up to tan(π/8). Six terms of the Chebyshev fit
 * leave less error than a float's rounding.
 */
final class Arctangent {
  static final float TAN_22_5 = 0.41421357f;
  static final float P0 = 57.29578f;
  static final float P1 = -19.098577f;
  static final float P2 = 11.458115f;
  static final float P3 = -8.158651f;
  static final float P4 = 6.056066f;
  static final float P5 = -3.4528186f;

  private Arctangent() {}

  /** The angle of (re, im) in (-180, 180]. Zero has no angle, and gives NaN. */
  static float degrees(float re, float im) {
    float small = Math.min(Math.abs(re), Math.abs(im));
    float large = Math.max(Math.abs(re), Math.abs(im));
    boolean upper = small > large * TAN_22_5;
    float t = upper ? (small - large) / (small + large) : small / large;
    float u = t * t;
    float angle = t * (((((P5 * u + P4) * u + P3) * u + P2) * u + P1) * u + P0) + (upper ? 45 : 0);
    angle = Math.abs(im) > Math.abs(re) ? 90 - angle : angle;
    angle = re < 0 ? 180 - angle : angle;
    return im < 0 && angle < 180 ? -angle : angle;
  }
}

package dev.phaselock.dsp.analytic;

/**
 * A frequency band.
 *
 * @param passHz the half-width that passes
 * @param stopHz the half-width beyond which all is stopped
 * @param order the elliptic filter's order, or 0 for the lowest that meets both edges
 */
public record Band(String name, double centerHz, double passHz, double stopHz, int order) {
  public static final int MAX_ORDER = 16;

  /** A wider transition would put the poles nearer to 1 than floats can tell. */
  public static final int MAX_STOP_PER_PASS = 20;
}

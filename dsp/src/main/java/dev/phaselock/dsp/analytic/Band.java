package dev.phaselock.dsp.analytic;

import java.util.List;

/**
 * A frequency band.
 *
 * @param passHz the half-width that passes
 * @param stopHz the half-width beyond which all is stopped
 * @param order the elliptic filter's order, or 0 for the lowest that meets both edges
 * @param byEdges whether it has the gentle filter of {@link #between}, and not an elliptic one
 */
public record Band(
    String name, double centerHz, double passHz, double stopHz, int order, boolean byEdges) {
  public static final int MAX_ORDER = 16;

  /** A wider transition would put the poles nearer to 1 than floats can tell. */
  public static final int MAX_STOP_PER_PASS = 20;

  /** The filter's length grows as the lower edge falls, to 11 s at this one. */
  public static final double LOWEST_EDGE_HZ = 0.5;

  /** The bands that a name alone gives. */
  public static final List<Band> STANDARD =
      List.of(
          between("delta", 1, 4),
          between("theta", 4, 8),
          between("alpha", 8, 13),
          between("beta", 13, 30),
          between("gamma", 30, 45));

  /** A band with an elliptic filter. */
  public Band(String name, double centerHz, double passHz, double stopHz, int order) {
    this(name, centerHz, passHz, stopHz, order, false);
  }

  /** The band that passes all from one edge to the other, and falls gently outside them. */
  public static Band between(String name, double lowHz, double highHz) {
    double passHz = (highHz - lowHz) / 2;
    return new Band(name, lowHz + passHz, passHz, passHz + slopeHz(highHz), 0, true);
  }

  public double lowHz() {
    return centerHz - passHz;
  }

  public double highHz() {
    return centerHz + passHz;
  }

  /** The width of the slope outside an edge, where there is room for it. MNE's default is alike. */
  static double slopeHz(double edgeHz) {
    return Math.max(edgeHz / 4, 2);
  }
}

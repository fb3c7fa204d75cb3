package dev.phaselock.bridge.live.clock;

import java.util.ArrayList;
import java.util.List;

/**
 * Time as a straight line of the sample index. The slope comes from the last five minutes and the
 * offset from the last ten seconds, with one point for each second.
 *
 * <p>Transport only ever delays, so arrival times are fitted from below, by the edge of their
 * convex hull (Moon, Skelly and Towsley 1999). A sender's timestamps err both ways, and are fitted
 * by least squares.
 */
final class RunningFit {
  private static final int SLOPE_POINTS = 300;
  private static final int OFFSET_POINTS = 10;
  private static final int LEAST_HULL_POINTS = 4;

  /** Arrival times resolve no less, so a slope that explains less is taken as none. */
  private static final double LEAST_DRIFT_US = 1000;

  /** However fast samples come, time must rise with the index. */
  private static final double LEAST_SLOPE = -0.999;

  /** {@code x} is the nominal time of an index, and {@code y} how much later it was seen. */
  private record Point(double x, double y) {}

  private final double periodUs;
  private final boolean stamped;
  private final List<Point> points = new ArrayList<>();
  private final List<Point> second = new ArrayList<>();
  private double slope;
  private double offsetUs;

  RunningFit(double rateHz, boolean stamped) {
    this.periodUs = 1e6 / rateHz;
    this.stamped = stamped;
  }

  double timeUs(long sample) {
    return offsetUs + sample * periodUs * (1 + slope);
  }

  /** The index, with its fraction, at a time. */
  double sampleAt(double timeUs) {
    return (timeUs - offsetUs) / samplePeriodUs();
  }

  double samplePeriodUs() {
    return periodUs * (1 + slope);
  }

  /** How many seconds of samples the fit rests on. */
  int seconds() {
    return points.size();
  }

  void observe(long sample, double timeUs) {
    double x = sample * periodUs;
    if (!second.isEmpty() && x - second.get(0).x >= 1e6) {
      points.add(stamped ? mean(second) : lowest(second));
      second.clear();
      if (points.size() > SLOPE_POINTS) {
        points.remove(0);
      }
      refit();
    }
    second.add(new Point(x, timeUs - x));
    if (!stamped) {
      offsetUs += Math.min(0, timeUs - timeUs(sample));
    }
  }

  /** Moves the line and its past, so that a step of the clock does not bend the slope. */
  void shift(double byUs) {
    offsetUs += byUs;
    points.replaceAll(point -> new Point(point.x, point.y + byUs));
    second.replaceAll(point -> new Point(point.x, point.y + byUs));
  }

  private void refit() {
    slope = Math.max(LEAST_SLOPE, stamped ? leastSquaresSlope() : hullSlope());
    List<Point> latest = points.subList(Math.max(0, points.size() - OFFSET_POINTS), points.size());
    offsetUs = intercept(stamped ? mean(latest) : lowest(latest));
  }

  private double leastSquaresSlope() {
    Point center = mean(points);
    double xy = 0;
    double xx = 0;
    for (Point point : points) {
      xy += (point.x - center.x) * (point.y - center.y);
      xx += (point.x - center.x) * (point.x - center.x);
    }
    return xx == 0 ? 0 : xy / xx;
  }

  private double hullSlope() {
    if (points.size() < LEAST_HULL_POINTS) {
      return 0;
    }
    List<Point> hull = new ArrayList<>();
    for (Point point : points) {
      for (int top = hull.size() - 1; top > 0; top--) {
        if (slope(hull.get(top - 1), hull.get(top)) < slope(hull.get(top), point)) {
          break;
        }
        hull.remove(top);
      }
      hull.add(point);
    }
    double middle = mean(points).x;
    int right = 1;
    while (hull.get(right).x < middle) {
      right++;
    }
    double edge = slope(hull.get(right - 1), hull.get(right));
    double spanUs = hull.get(hull.size() - 1).x - hull.get(0).x;
    return Math.abs(edge) * spanUs < LEAST_DRIFT_US ? 0 : edge;
  }

  private double intercept(Point point) {
    return point.y - slope * point.x;
  }

  private Point lowest(List<Point> some) {
    return some.stream().reduce((a, b) -> intercept(b) < intercept(a) ? b : a).orElseThrow();
  }

  private static Point mean(List<Point> some) {
    return new Point(
        some.stream().mapToDouble(Point::x).average().orElseThrow(),
        some.stream().mapToDouble(Point::y).average().orElseThrow());
  }

  private static double slope(Point from, Point to) {
    return (to.y - from.y) / (to.x - from.x);
  }
}

package dev.phaselock.bridge.file.clock;

/** A least-squares line of lateness against the index, updated by Welford's method. */
final class Line {
  /** Over a shorter time, jitter can hide a crystal's error. */
  private static final double TRUSTED_SECONDS = 10;

  private final double rateHz;
  private long count;
  private double meanIndex;
  private double meanLate;
  private double indexSquares;
  private double lateSquares;
  private double products;

  Line(double rateHz) {
    this.rateHz = rateHz;
  }

  void add(long index, double lateSeconds) {
    double x = (double) index;
    double dx = x - meanIndex;
    double dy = lateSeconds - meanLate;
    count++;
    meanIndex += dx / count;
    meanLate += dy / count;
    indexSquares += dx * (x - meanIndex);
    lateSquares += dy * (lateSeconds - meanLate);
    products += dx * (lateSeconds - meanLate);
  }

  long count() {
    return count;
  }

  double seconds(double index) {
    return index / rateHz + meanLate + slope() * (index - meanIndex);
  }

  double index(double seconds) {
    return meanIndex + (seconds - seconds(meanIndex)) * fittedHz();
  }

  double fittedHz() {
    return 1 / (1 / rateHz + slope());
  }

  /** The root mean square of what the line leaves. */
  double scatterSeconds() {
    return Math.sqrt(Math.max(0, lateSquares - slope() * products) / count);
  }

  private double slope() {
    double slope = indexSquares > 0 ? products / indexSquares : 0;
    boolean clear = count / rateHz >= TRUSTED_SECONDS || slope * products > 0.9 * lateSquares;
    return clear && slope * rateHz > -0.9 ? slope : 0;
  }
}

package dev.phaselock.cli.bench;

/** A histogram of delays, in tenths of a millisecond up to 100 s. */
final class Delays {
  private final int[] counts = new int[1_000_000];
  private long total;

  void add(long delayNs) {
    counts[(int) Math.max(0, Math.min(counts.length - 1, delayNs / 100_000))]++;
    total++;
  }

  long count() {
    return total;
  }

  double quantileMs(double share) {
    long below = 0;
    int bucket = 0;
    while (bucket < counts.length && (below += counts[bucket]) < share * (double) total) {
      bucket++;
    }
    return (bucket + 1) / 10.0;
  }

  @Override
  public String toString() {
    return "p50 %s, p99 %s, max %s (%d records)".formatted(text(0.5), text(0.99), text(1), total);
  }

  private String text(double share) {
    double delayMs = quantileMs(share);
    return 10 * delayMs < counts.length ? "%.1f ms".formatted(delayMs) : "lost or over 100 s";
  }
}

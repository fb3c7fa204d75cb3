package dev.phaselock.bridge.file;

import java.util.Arrays;
import java.util.Optional;

/**
 * The line that takes one recording's times of a marker to another's: {@code offset + (1 + drift)
 * t}, in seconds from the first marker of each.
 *
 * @param drift 0 unless the markers show it beyond their scatter
 */
record MarkerFit(int matched, double offsetSeconds, double drift, double scatterSeconds) {
  /** The ADS1299's own oscillator may be off by this much. */
  private static final double MOST_DRIFT = 0.005;

  /** A trigger that is sent to each recorder by software arrives within this. */
  private static final double MOST_JITTER_SECONDS = 0.03;

  private static final double LEAST_MATCHED_SHARE = 0.8;
  private static final double STANDARD_ERRORS = 3;

  /**
   * Either may lack some markers. Empty if they are not the same events.
   *
   * @param periodSeconds the longer of the two intervals between samples
   */
  static Optional<MarkerFit> of(double[] own, double[] other, double periodSeconds) {
    int fewer = Math.min(own.length, other.length);
    double[] times = new double[fewer];
    double[] leads = new double[fewer];
    int count = 1;
    for (int i = 1, next = 1; i < own.length && next < other.length; i++) {
      double expected = own[i] + leads[count - 1];
      while (next + 1 < other.length
          && Math.abs(other[next + 1] - expected) < Math.abs(other[next] - expected)) {
        next++;
      }
      double slack =
          MOST_JITTER_SECONDS + 2 * periodSeconds + MOST_DRIFT * (own[i] - times[count - 1]);
      if (Math.abs(other[next] - expected) <= slack) {
        times[count] = own[i];
        leads[count++] = other[next++] - own[i];
      }
    }
    if (count < 2 || count < LEAST_MATCHED_SHARE * fewer) {
      return Optional.empty();
    }
    return Optional.of(
        line(Arrays.copyOf(times, count), Arrays.copyOf(leads, count), periodSeconds));
  }

  private static MarkerFit line(double[] times, double[] leads, double periodSeconds) {
    double meanTime = Arrays.stream(times).average().orElseThrow();
    double meanLead = Arrays.stream(leads).average().orElseThrow();
    double squares = 0;
    double products = 0;
    double leadSquares = 0;
    for (int i = 0; i < times.length; i++) {
      squares += (times[i] - meanTime) * (times[i] - meanTime);
      products += (times[i] - meanTime) * (leads[i] - meanLead);
      leadSquares += (leads[i] - meanLead) * (leads[i] - meanLead);
    }
    double slope = squares > 0 ? products / squares : 0;
    double scatter =
        Math.sqrt(Math.max(0, leadSquares - slope * products) / Math.max(1, times.length - 2));
    // Each recorder rounds a marker to its sample, with a variance of a twelfth of the period's
    // square.
    double error = Math.max(scatter, periodSeconds / Math.sqrt(6)) / Math.sqrt(squares);
    double drift = Math.abs(slope) > STANDARD_ERRORS * error ? slope : 0;
    return new MarkerFit(times.length, meanLead - drift * meanTime, drift, scatter);
  }
}

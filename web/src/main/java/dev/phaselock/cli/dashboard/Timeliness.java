package dev.phaselock.cli.dashboard;

import dev.phaselock.schemas.Topic;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/**
 * How far a recording's results run behind its signal, and whether they have stopped.
 *
 * <p>A result's lag is the time at which it was sent, less the time of the signal that it
 * describes. A replayed file's signal may be years old, so there the smallest lag so far counts as
 * none.
 */
final class Timeliness {
  private static final Pattern LIVE_ID = Pattern.compile("\\d{8}T\\d{6}Z.*");
  private static final long LIVE_WITHIN_MS = 60_000;
  private static final long LATE_MS = 5_000;
  private static final long BURST_MS = 50;
  private static final long MIN_SILENCE_MS = 15_000;

  /** Even a recording without results has a clock event every minute. */
  private static final long MAX_SILENCE_MS = 150_000;

  private final boolean namedLive;
  private final Map<String, Lag> lags = new HashMap<>();
  private long leastMs = Long.MAX_VALUE;
  private long heardMs;
  private long startedMs = Long.MAX_VALUE;
  private long workedMs;
  private long resultMs;
  private long longestPauseMs;

  private record Lag(long latestMs, long leastMs) {}

  Timeliness(String recording) {
    namedLive = LIVE_ID.matcher(recording).matches();
  }

  /** Notes a result, or a clock event, which is sent as soon as its sample has come. */
  void observe(Envelope envelope, long signalMs) {
    long lagMs = envelope.sentMs() - signalMs;
    leastMs = Math.min(leastMs, lagMs);
    startedMs = Math.min(startedMs, envelope.heardMs());
    workedMs = Math.max(workedMs, envelope.heardMs());
    if (!envelope.is(Topic.EVENTS)) {
      lags.merge(
          envelope.type().label(),
          new Lag(lagMs, lagMs),
          (before, now) -> new Lag(lagMs, Math.min(before.leastMs(), lagMs)));
    }
  }

  void hear(Envelope envelope) {
    heardMs = Math.max(heardMs, envelope.heardMs());
    if (Backlog.isSteady(envelope.type().label())) {
      long pauseMs = resultMs == 0 ? 0 : envelope.heardMs() - resultMs;
      longestPauseMs = pauseMs < silenceMs() ? Math.max(longestPauseMs, pauseMs) : longestPauseMs;
      resultMs = Math.max(resultMs, envelope.heardMs());
    }
  }

  long heardMs() {
    return heardMs;
  }

  /** When a sample last showed, in a result or a clock event. */
  long workedMs() {
    return workedMs;
  }

  boolean startedAfter(Timeliness other) {
    return startedMs >= other.workedMs;
  }

  boolean isReplay() {
    return !namedLive && leastMs != Long.MAX_VALUE && Math.abs(leastMs) > LIVE_WITHIN_MS;
  }

  /**
   * The lag of the quickest feature. A trial's lag says little while others are there, and nobody
   * waits for quality.
   */
  OptionalLong delayMs() {
    int best = lags.keySet().stream().mapToInt(Timeliness::rank).min().orElse(0);
    return lags.entrySet().stream()
        .filter(each -> rank(each.getKey()) == best)
        .mapToLong(each -> each.getValue().latestMs() - (isReplay() ? leastMs : 0))
        .min();
  }

  /** Whether every feature has fallen behind its own best, or even the best was far behind. */
  boolean isLate() {
    return !lags.isEmpty()
        && (lags.values().stream()
                .allMatch(lag -> lag.latestMs() - lag.leastMs() > LATE_MS + longestPauseMs)
            || (!isReplay() && leastMs > LIVE_WITHIN_MS));
  }

  boolean isSilent(long nowMs) {
    return nowMs - heardMs > silenceMs();
  }

  private static int rank(String topic) {
    return topic.equals(Topic.QUALITY.label()) ? 2 : Backlog.isSteady(topic) ? 0 : 1;
  }

  private long silenceMs() {
    return longestPauseMs < BURST_MS
        ? MAX_SILENCE_MS
        : Math.max(MIN_SILENCE_MS, Math.min(MAX_SILENCE_MS, 3 * longestPauseMs));
  }
}

package dev.phaselock.cli.dashboard;

import dev.phaselock.jobs.causal.CausalResults;
import dev.phaselock.schemas.Topic;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** One recording's latest records, still encoded, so that its page opens with some history. */
final class Backlog {
  /** What the heap spends on a record beside its bytes. */
  private static final int OVERHEAD_BYTES = 200;

  private static final Map<String, Long> HORIZONS_MS =
      Map.of(
          Topic.COMB.label(),
          2_000L,
          Topic.PHASE.label(),
          30_000L,
          Topic.ANALYTIC.label(),
          30_000L,
          Topic.PLV.label(),
          120_000L,
          Topic.INTER_PLV.label(),
          120_000L,
          Topic.QUALITY.label(),
          120_000L,
          Topic.ITPC.label(),
          Long.MAX_VALUE,
          Topic.RESPONSES.label(),
          Long.MAX_VALUE,
          Topic.DECISIONS.label(),
          Long.MAX_VALUE,
          CausalResults.HITS.label(),
          Long.MAX_VALUE);

  /** A record, numbered in the order of arrival. */
  record Entry(long number, Envelope envelope) {}

  private final Map<String, TopicHistory> histories = new TreeMap<>();
  private long count;

  private static final class TopicHistory {
    private final Deque<Entry> entries = new ArrayDeque<>();
    private long bytes;

    void trim(long mostBytes, long horizonMs) {
      while (!entries.isEmpty()
          && (bytes > mostBytes
              || entries.getLast().envelope().signalMs() - entries.getFirst().envelope().signalMs()
                  > horizonMs)) {
        bytes -= entries.removeFirst().envelope().value().length + OVERHEAD_BYTES;
      }
    }
  }

  /** Whether a page draws this result. Any other only shows that its recording is alive. */
  static boolean isDrawn(String topic) {
    return HORIZONS_MS.containsKey(topic);
  }

  /** Trials come when the experimenter likes, but these results at a steady beat. */
  static boolean isSteady(String topic) {
    return horizonMs(topic) != Long.MAX_VALUE;
  }

  /** How much of a topic's past a page shows. */
  static long horizonMs(String topic) {
    return HORIZONS_MS.getOrDefault(topic, Long.MAX_VALUE);
  }

  void add(Envelope envelope, long mostBytesPerTopic) {
    String topic = envelope.type().label();
    TopicHistory history = histories.computeIfAbsent(topic, unused -> new TopicHistory());
    history.entries.add(new Entry(++count, envelope));
    history.bytes += envelope.value().length + OVERHEAD_BYTES;
    history.trim(mostBytesPerTopic, horizonMs(topic));
  }

  void trim(long mostBytesPerTopic) {
    histories.forEach((topic, history) -> history.trim(mostBytesPerTopic, horizonMs(topic)));
  }

  List<Entry> after(long number) {
    return histories.values().stream()
        .flatMap(history -> history.entries.stream())
        .filter(entry -> entry.number() > number)
        .toList();
  }

  Optional<Envelope> latest(Topic topic) {
    return Optional.ofNullable(histories.get(topic.label()))
        .map(history -> history.entries.peekLast())
        .map(Entry::envelope);
  }
}

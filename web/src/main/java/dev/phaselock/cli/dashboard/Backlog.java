package dev.phaselock.cli.dashboard;

import dev.phaselock.schemas.Topic;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One recording's latest records, still encoded, so that its page opens with some history. */
final class Backlog {
  /** What the heap spends on a record beside its bytes. */
  private static final int OVERHEAD_BYTES = 200;

  /** A record, numbered in the order of arrival. */
  record Entry(long number, Envelope envelope) {}

  private final Map<Topic, Lane> lanes = new EnumMap<>(Topic.class);
  private long count;

  private static final class Lane {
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

  /** How much of a topic's past a page shows. */
  static long horizonMs(Topic topic) {
    return switch (topic) {
      case COMB -> 2_000;
      case PHASE, ANALYTIC -> 30_000;
      case PLV, INTER_PLV -> 120_000;
      default -> Long.MAX_VALUE;
    };
  }

  void add(Envelope envelope, long mostBytesPerTopic) {
    Lane lane = lanes.computeIfAbsent(envelope.topic(), unused -> new Lane());
    lane.entries.add(new Entry(++count, envelope));
    lane.bytes += envelope.value().length + OVERHEAD_BYTES;
    lane.trim(mostBytesPerTopic, horizonMs(envelope.topic()));
  }

  void trim(long mostBytesPerTopic) {
    lanes.forEach((topic, lane) -> lane.trim(mostBytesPerTopic, horizonMs(topic)));
  }

  List<Entry> after(long number) {
    return lanes.values().stream()
        .flatMap(lane -> lane.entries.stream())
        .filter(entry -> entry.number() > number)
        .toList();
  }

  Optional<Envelope> latest(Topic topic) {
    return Optional.ofNullable(lanes.get(topic))
        .map(lane -> lane.entries.peekLast())
        .map(Entry::envelope);
  }
}

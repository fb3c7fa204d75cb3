package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/** Keeps a consumer on every partition of the result topics, and near its end. */
final class Partitions {
  private static final Duration PATIENCE = Duration.ofSeconds(6);

  /** A channel that went flat this morning is still flat, and only an event says so. */
  private static final Reach EVENTS = new Reach(Duration.ofHours(24), 100_000);

  private static final Reach TRIALS = new Reach(Duration.ofHours(1), 5_000);
  private static final Reach SIGNALS = new Reach(Duration.ofMinutes(10), 500);

  /** Plots that are this many records behind are of no use, and are skipped. */
  private static final long MAX_LAG = 20_000;

  private static final long BACKLOG = 100;

  /** How far back reading starts: whichever of the two is nearer to the end. */
  private record Reach(Duration time, long records) {}

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, ResultType<?>> topics = new HashMap<>();

  /** Where each partition ended when it was found. */
  private final Map<TopicPartition, Long> firstEnds = new HashMap<>();

  Partitions(KafkaSettings kafka, KafkaConsumer<byte[], byte[]> consumer) {
    this.consumer = consumer;
    ResultTypes.all()
        .forEach(type -> topics.put(type.topic().kafkaName(kafka.topicPrefix()), type));
  }

  /** Takes on new partitions and skips ahead in late ones. Throws if the broker is away. */
  void check() {
    List<TopicPartition> found = new ArrayList<>();
    consumer
        .listTopics(PATIENCE)
        .forEach(
            (name, infos) ->
                infos.forEach(info -> found.add(new TopicPartition(name, info.partition()))));
    found.removeIf(partition -> !topics.containsKey(partition.topic()));
    if (!firstEnds.keySet().equals(Set.copyOf(found))) {
      consumer.assign(found);
      firstEnds.keySet().retainAll(found);
      found.removeAll(firstEnds.keySet());
      startNearEnds(found);
    }
    List<TopicPartition> late =
        firstEnds.keySet().stream()
            .filter(each -> reach(each).equals(SIGNALS) && lag(each) > MAX_LAG)
            .toList();
    if (!late.isEmpty()) {
      consumer.seekToEnd(late);
    }
  }

  boolean exist() {
    return !firstEnds.isEmpty();
  }

  boolean haveBacklog() {
    return firstEnds.keySet().stream().mapToLong(this::lag).sum() > BACKLOG;
  }

  ResultType<?> typeOf(String name) {
    return Objects.requireNonNull(topics.get(name));
  }

  /** Whether the record was there before the dashboard came. */
  boolean isHistory(ConsumerRecord<?, ?> record) {
    return record.offset()
        < firstEnds.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L);
  }

  private long lag(TopicPartition partition) {
    return consumer.currentLag(partition).orElse(0);
  }

  private void startNearEnds(List<TopicPartition> partitions) {
    Map<TopicPartition, Long> sinceMs = new HashMap<>();
    partitions.forEach(
        each -> sinceMs.put(each, System.currentTimeMillis() - reach(each).time().toMillis()));
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
    Map<TopicPartition, OffsetAndTimestamp> recent = consumer.offsetsForTimes(sinceMs, PATIENCE);
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp first = recent.get(partition);
          long byTime = first == null ? end : Math.min(end, first.offset());
          consumer.seek(partition, Math.max(byTime, end - reach(partition).records()));
        });
    firstEnds.putAll(ends);
  }

  private Reach reach(TopicPartition partition) {
    String topic = typeOf(partition.topic()).label();
    if (topic.equals(Topic.EVENTS.label())) {
      return EVENTS;
    }
    boolean trials = topic.equals(Topic.DECISIONS.label()) || topic.equals(Topic.RESPONSES.label());
    return trials ? TRIALS : SIGNALS;
  }
}

package dev.phaselock.jobs.kafka;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.graph.InputWatch;
import dev.phaselock.schemas.Topic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notes the samples topic's end every second. Once a checkpoint has committed offsets at or past
 * such a note, everything sent before it has been processed, by every task.
 */
final class KafkaWatch implements InputWatch {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaWatch.class);
  private static final long PERIOD_MS = 1000;
  private static final int PATIENCE_S = 3;
  private static final int MOST_NOTES = 64;

  private record Note(long timeMs, Map<TopicPartition, Long> ends) {}

  private final Admin admin;
  private final String topic;
  private final String group;
  private final Thread thread = new Thread(this::run, "samples watch");
  private final ArrayDeque<Note> notes = new ArrayDeque<>();
  private volatile long reachableMs;
  private volatile long readUpToMs;

  KafkaWatch(KafkaSettings kafka) {
    admin = Admin.create(kafka.client());
    topic = kafka.name(Topic.SAMPLES);
    group = KafkaInput.group(kafka);
    thread.setDaemon(true);
    thread.start();
  }

  /** Rounded up to the next note, so that silence is never overstated. */
  @Override
  public long nowMs() {
    return reachableMs + PERIOD_MS;
  }

  @Override
  public long readUpToMs() {
    return readUpToMs;
  }

  /** The clock counts answers and not elapsed time, so a suspended machine is an outage too. */
  private void run() {
    try {
      for (long timeMs = PERIOD_MS; ; Thread.sleep(PERIOD_MS)) {
        try {
          look(timeMs);
          timeMs += PERIOD_MS;
        } catch (ExecutionException | TimeoutException e) {
          LOG.info("Kafka does not answer, so no recording is counted as silent: {}", e.toString());
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void look(long timeMs) throws ExecutionException, InterruptedException, TimeoutException {
    List<TopicPartition> partitions =
        Objects.requireNonNull(
                await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic))
            .partitions()
            .stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    Map<TopicPartition, Long> ends = offsets(partitions, OffsetSpec.latest());
    Map<TopicPartition, Long> read = offsets(partitions, OffsetSpec.earliest());
    Map<TopicPartition, OffsetAndMetadata> committed =
        await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    committed.forEach(
        (partition, offset) ->
            read.merge(partition, offset == null ? 0 : offset.offset(), Math::max));
    reachableMs = timeMs;
    if (notes.size() < MOST_NOTES) {
      notes.add(new Note(timeMs, ends));
    }
    while (!notes.isEmpty()
        && notes.element().ends().entrySet().stream()
            .allMatch(end -> read.getOrDefault(end.getKey(), 0L) >= end.getValue())) {
      readUpToMs = notes.remove().timeMs();
    }
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException, TimeoutException {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    await(admin.listOffsets(request, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED)).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private static <T> T await(Future<T> answer)
      throws ExecutionException, InterruptedException, TimeoutException {
    return answer.get(PATIENCE_S, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    thread.interrupt();
    admin.close(Duration.ZERO);
  }
}

package dev.phaselock.cli.relay;

import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the feeds' topics as they grow. It starts a little before their ends, so that a repeat of
 * an earlier record can be recognised.
 */
final class FeedReader implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(100);

  /** In each partition. A job repeats only what came after its last checkpoint. */
  private static final long HISTORY_RECORDS = 2000;

  private final Map<String, List<Feed<?>>> feeds;
  private final Consumer<String> say;
  private final RecordCodec codec = new RecordCodec();
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** Looks for new topics on a thread of its own, since that would delay the records. */
  private final KafkaConsumer<byte[], byte[]> lister;

  private final ScheduledExecutorService listing = Executors.newSingleThreadScheduledExecutor();
  private final Map<TopicPartition, Long> firstEnds = new HashMap<>();
  private volatile Set<TopicPartition> partitions = Set.of();
  private boolean isAway;
  private boolean hasMalformed;

  FeedReader(KafkaSettings kafka, List<Feed<?>> wanted, Consumer<String> say) {
    this.say = say;
    feeds =
        wanted.stream()
            .collect(Collectors.groupingBy(feed -> feed.topic().kafkaName(kafka.topicPrefix())));
    consumer = connect(kafka);
    lister = connect(kafka);
    try {
      partitions = list();
      consumer.assign(partitions);
      firstEnds.putAll(consumer.endOffsets(partitions, PATIENCE));
      consumer
          .beginningOffsets(partitions, PATIENCE)
          .forEach(
              (each, first) ->
                  consumer.seek(each, Math.max(first, firstEnd(each) - HISTORY_RECORDS)));
    } catch (KafkaException e) {
      close();
      throw KafkaFailures.ofRequest(kafka, e);
    }
    var unused = listing.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** Whether all that was there at the start has been read. */
  boolean isCurrent() {
    return firstEnds.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** Waits briefly, and hands on each message with whether it was there at the start. */
  void poll(BiConsumer<Message, Boolean> receiver) throws InterruptedException {
    Set<TopicPartition> known = partitions;
    Set<TopicPartition> assigned = consumer.assignment();
    if (!known.equals(assigned)) {
      firstEnds.keySet().retainAll(known);
      consumer.assign(known);
      // All in a partition that has appeared since the start is new.
      known.stream()
          .filter(each -> !assigned.contains(each))
          .forEach(each -> consumer.seek(each, 0));
    }
    if (known.isEmpty()) {
      Thread.sleep(POLL.toMillis());
      return;
    }
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
      boolean isOld =
          record.offset() < firstEnd(new TopicPartition(record.topic(), record.partition()));
      for (Feed<?> feed : feeds.getOrDefault(record.topic(), List.of())) {
        read(feed, record).ifPresent(message -> receiver.accept(message, isOld));
      }
    }
  }

  @Override
  public void close() {
    lister.wakeup();
    listing.execute(() -> lister.close(CloseOptions.timeout(Duration.ZERO)));
    listing.shutdown();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private long firstEnd(TopicPartition partition) {
    return firstEnds.getOrDefault(partition, 0L);
  }

  private Optional<Message> read(Feed<?> feed, ConsumerRecord<byte[], byte[]> record) {
    try {
      feed.topic().checkFingerprint(ResultTopics.fingerprint(record));
      return record.value() == null ? Optional.empty() : feed.message(codec, record.value());
    } catch (MalformedRecordException e) {
      if (!hasMalformed) {
        say.accept(
            "warning: records of %s are skipped: %s".formatted(record.topic(), e.getMessage()));
      }
      hasMalformed = true;
      return Optional.empty();
    }
  }

  private void refresh() {
    try {
      partitions = list();
      if (isAway) {
        say.accept("Kafka answers again.");
      }
      isAway = false;
    } catch (KafkaException e) {
      if (!isAway && !(e instanceof WakeupException)) {
        say.accept("warning: Kafka does not answer; the relay waits for it");
      }
      isAway = true;
    }
  }

  private Set<TopicPartition> list() {
    return lister.listTopics(PATIENCE).values().stream()
        .flatMap(List::stream)
        .filter(info -> feeds.containsKey(info.topic()))
        .map(info -> new TopicPartition(info.topic(), info.partition()))
        .collect(Collectors.toSet());
  }

  private static KafkaConsumer<byte[], byte[]> connect(KafkaSettings kafka) {
    Properties properties = kafka.client();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.setProperty(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    properties.setProperty(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
    properties.setProperty(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "latest");
    // A commit comes seconds late, and what an abort withdraws is repeated unchanged.
    properties.setProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
    try {
      return new KafkaConsumer<>(
          properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    } catch (KafkaException e) {
      throw KafkaFailures.ofSetup(kafka, e);
    }
  }
}

package dev.phaselock.cli.record;

import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the committed records of some topics, and tells of all that Kafka has taken away. */
final class TopicReader implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /** Nobody waits for the archive, and large fetches cost both sides less. */
  private static final Duration POLL = Duration.ofMillis(200);

  private static final int FETCH_BYTES = 1 << 20;

  /** Takes a record, which the positions already count. */
  interface Taker {
    void take(ConsumerRecord<byte[], byte[]> record) throws IOException;
  }

  private final Set<String> topics;
  private final Positions positions;
  private final RecordLog log;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Admin admin;
  private final String group;

  /** Has no partitions before {@link #findPartitions}. */
  TopicReader(KafkaSettings kafka, Set<String> topics, Positions positions, RecordLog log) {
    this.topics = topics;
    this.positions = positions;
    this.log = log;
    group = kafka.topicPrefix() + ".phaselock-record";
    Properties asking = kafka.client();
    asking.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    asking.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    try {
      consumer =
          new KafkaConsumer<>(
              reading(kafka), new ByteArrayDeserializer(), new ByteArrayDeserializer());
      admin = Admin.create(asking);
    } catch (RuntimeException e) {
      throw KafkaFailures.ofSetup(kafka, e);
    }
  }

  private static Properties reading(KafkaSettings kafka) {
    Properties properties = kafka.client();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    // With any other rule the consumer passes over a loss without a word.
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    properties.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    properties.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
    properties.putIfAbsent(ConsumerConfig.RECEIVE_BUFFER_CONFIG, -1);
    properties.putIfAbsent(ConsumerConfig.FETCH_MIN_BYTES_CONFIG, FETCH_BYTES);
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 * FETCH_BYTES);
    properties.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
    return properties;
  }

  /** Takes on new and replaced partitions, and says whether there are any at all. */
  boolean findPartitions() throws InterruptedException {
    Collection<TopicDescription> found;
    try {
      List<String> names =
          admin.listTopics().names().get().stream().filter(topics::contains).toList();
      found = admin.describeTopics(names).allTopicNames().get().values();
    } catch (ExecutionException e) {
      throw new KafkaException(e.getCause());
    }
    List<TopicPartition> all = new ArrayList<>();
    boolean replaced = false;
    for (TopicDescription topic : found) {
      topic
          .partitions()
          .forEach(each -> all.add(new TopicPartition(topic.name(), each.partition())));
      if (positions.replace(topic.name(), topic.topicId().toString())) {
        replaced = true;
        log.tell(
            "warning: %s is another topic than the one archived so far, and is read from its start; whatever was not archived of the earlier one is lost"
                .formatted(topic.name()));
      }
    }
    if (replaced || !consumer.assignment().equals(Set.copyOf(all))) {
      consumer.assign(all);
      all.forEach(partition -> consumer.seek(partition, positions.of(partition)));
    }
    return !all.isEmpty();
  }

  /** Reads what comes within a moment. */
  void poll(Taker taker) throws IOException, InterruptedException {
    if (consumer.assignment().isEmpty()) {
      Thread.sleep(POLL.toMillis());
      return;
    }
    ConsumerRecords<byte[], byte[]> records;
    try {
      records = consumer.poll(POLL);
    } catch (OffsetOutOfRangeException e) {
      findPartitions();
      recover(e);
      return;
    }
    for (TopicPartition partition : records.partitions()) {
      for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
        positions.set(partition, record.offset() + 1, record.leaderEpoch());
        taker.take(record);
      }
    }
    // A transaction's marker takes an offset too.
    records
        .nextOffsets()
        .forEach((partition, next) -> positions.set(partition, next.offset(), next.leaderEpoch()));
  }

  private void recover(OffsetOutOfRangeException failure) {
    failure
        .offsetOutOfRangePartitions()
        .forEach((partition, offset) -> recover(partition, offset, failure));
  }

  private void recover(TopicPartition partition, long offset, OffsetOutOfRangeException failure) {
    if (!consumer.assignment().contains(partition) || positions.of(partition).offset() != offset) {
      return;
    }
    long first = consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
    OffsetAndMetadata cut =
        failure instanceof LogTruncationException e ? e.divergentOffsets().get(partition) : null;
    String place = partition.topic() + ", partition " + partition.partition();
    if (cut != null) {
      log.tell(
          "warning: the log of %s, was cut back to offset %d, where %d had been archived; any later records that Kafka lost are missing from the archive too"
              .formatted(place, cut.offset(), offset));
      positions.set(partition, cut.offset(), cut.leaderEpoch());
    } else if (offset < first) {
      log.tell(
          "warning: Kafka deleted offsets %d to %d of %s, before they were archived; keep 'record' running, or raise the retention"
              .formatted(offset, first - 1, place));
      positions.set(partition, first, Optional.empty());
    } else {
      log.tell(
          "warning: the log of %s, was cut before offset %d, and is read again from its start; any later records that Kafka lost are missing from the archive too"
              .formatted(place, offset));
      positions.set(partition, first, Optional.empty());
    }
    consumer.seek(partition, positions.of(partition));
  }

  /** Shows the positions to those who watch the lag. Nothing reads them back, or waits for this. */
  void publishPositions() {
    admin.alterConsumerGroupOffsets(
        group,
        consumer.assignment().stream().collect(Collectors.toMap(each -> each, positions::of)));
  }

  /** Where the partitions' committed records end now. */
  Map<TopicPartition, Long> ends() {
    return consumer.endOffsets(consumer.assignment());
  }

  /** Whether all before these offsets has been read, from a log that the broker vouches for. */
  boolean hasReached(Map<TopicPartition, Long> ends) {
    try {
      // The consumer gives a position only once it has checked it against the log.
      return consumer.assignment().stream()
          .allMatch(partition -> consumer.position(partition) >= ends.getOrDefault(partition, 0L));
    } catch (OffsetOutOfRangeException e) {
      recover(e);
      return false;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}

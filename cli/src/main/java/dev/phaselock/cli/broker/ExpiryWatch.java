package dev.phaselock.cli.broker;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.schemas.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns when samples that one of Phaselock's readers has yet to read are halfway to their deletion.
 * A reader is a consumer group named {@code PREFIX.phaselock-*}.
 */
public final class ExpiryWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ExpiryWatch.class);
  private static final String READER = ".phaselock-";
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private final KafkaSettings kafka;
  private final String groupStart;
  private final LongSupplier halfwayBySizeMs;
  private final Warnings warnings;
  private final Thread thread = new Thread(this::run, "expiry watch");

  /** Watches the readers of these topics, on any broker. */
  public ExpiryWatch(KafkaSettings kafka, Consumer<String> say) {
    this(kafka, kafka.topicPrefix() + READER, () -> 0, say);
  }

  /** Watches the readers whose names start so, on a broker that also deletes by size. */
  ExpiryWatch(
      KafkaSettings kafka, String groupStart, LongSupplier halfwayBySizeMs, Consumer<String> say) {
    this.kafka = kafka;
    this.groupStart = groupStart;
    this.halfwayBySizeMs = halfwayBySizeMs;
    warnings = new Warnings(say);
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      while (true) {
        Thread.sleep(PERIOD.toMillis());
        try {
          check();
        } catch (ExecutionException | RuntimeException e) {
          // The readers report an outage themselves.
          LOG.info("The age of unread samples is unknown: {}", e.getClass().getSimpleName());
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  private void check() throws ExecutionException, InterruptedException {
    Admin admin = Admin.create(kafka.client());
    try {
      for (GroupListing listing : admin.listGroups().all().get()) {
        String group = listing.groupId();
        if (group.startsWith(groupStart) && group.contains(READER)) {
          String topic = Topic.SAMPLES.kafkaName(group.substring(0, group.lastIndexOf(READER)));
          if (isBehind(admin, group, topic)) {
            warnings.say(
                group,
                "warning: %s has yet to read samples that are more than halfway to their deletion; start it or let it catch up, or raise --retention or --max-disk."
                    .formatted(group));
          }
        }
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private boolean isBehind(Admin admin, String group, String topic)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get();
    List<TopicPartition> partitions =
        committed.keySet().stream().filter(each -> each.topic().equals(topic)).toList();
    if (partitions.isEmpty()) {
      return false;
    }
    OffsetSpec halfway = OffsetSpec.forTimestamp(halfwayMs(admin, topic));
    Map<TopicPartition, ListOffsetsResultInfo> ends = find(admin, partitions, OffsetSpec.latest());
    for (Map.Entry<TopicPartition, ListOffsetsResultInfo> young :
        find(admin, partitions, halfway).entrySet()) {
      // Where every record is older, Kafka answers -1.
      long oldUntil =
          young.getValue().offset() < 0
              ? Objects.requireNonNull(ends.get(young.getKey())).offset()
              : young.getValue().offset();
      OffsetAndMetadata read = committed.get(young.getKey());
      if (read != null && read.offset() < oldUntil) {
        return true;
      }
    }
    return false;
  }

  private long halfwayMs(Admin admin, String topic)
      throws ExecutionException, InterruptedException {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    long retentionMs =
        Long.parseLong(
            Objects.requireNonNull(
                    admin.describeConfigs(List.of(resource)).all().get().get(resource))
                .get(TopicConfig.RETENTION_MS_CONFIG)
                .value());
    long byAgeMs = retentionMs < 0 ? 0 : System.currentTimeMillis() - retentionMs / 2;
    return Math.max(byAgeMs, halfwayBySizeMs.getAsLong());
  }

  private static Map<TopicPartition, ListOffsetsResultInfo> find(
      Admin admin, List<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    return admin
        .listOffsets(partitions.stream().collect(Collectors.toMap(each -> each, each -> which)))
        .all()
        .get();
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}

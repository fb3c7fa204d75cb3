package dev.phaselock.cli.broker;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.schemas.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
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
  private static final String SAMPLES = Topic.SAMPLES.kafkaName("");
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

  /**
   * Watches the readers whose names start so, on a broker that also deletes by size. With an empty
   * start it sees every group, and therefore also warns of samples that none has read.
   */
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

  synchronized void check() throws ExecutionException, InterruptedException {
    Admin admin = Admin.create(kafka.client());
    try {
      Set<String> readTopics = new HashSet<>();
      for (GroupListing listing : admin.listGroups().all().get()) {
        String group = listing.groupId();
        if (group.startsWith(groupStart)) {
          Map<TopicPartition, Long> read = committed(admin, group);
          read.keySet().forEach(partition -> readTopics.add(partition.topic()));
          if (group.contains(READER) && isBehind(admin, read)) {
            warnings.say(
                group,
                "warning: %s has yet to read samples that are more than halfway to their deletion; start it or let it catch up, or raise --retention or --max-disk."
                    .formatted(group));
          }
        }
      }
      if (groupStart.isEmpty()) {
        checkUnread(admin, readTopics);
      }
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  private void checkUnread(Admin admin, Set<String> readTopics)
      throws ExecutionException, InterruptedException {
    List<String> unread =
        admin.listTopics().names().get().stream()
            .filter(topic -> topic.endsWith(SAMPLES) && !readTopics.contains(topic))
            .toList();
    for (TopicDescription topic : admin.describeTopics(unread).allTopicNames().get().values()) {
      List<TopicPartition> partitions =
          topic.partitions().stream()
              .map(each -> new TopicPartition(topic.name(), each.partition()))
              .toList();
      if (isBehind(admin, find(admin, partitions, OffsetSpec.earliest()))) {
        warnings.say(
            topic.name(),
            "warning: no job has read %s, whose oldest samples are more than halfway to their deletion; start one, or raise --retention or --max-disk."
                .formatted(topic.name()));
      }
    }
  }

  /** Where a group has got to in the samples. */
  private static Map<TopicPartition, Long> committed(Admin admin, String group)
      throws ExecutionException, InterruptedException {
    return admin
        .listConsumerGroupOffsets(group)
        .partitionsToOffsetAndMetadata()
        .get()
        .entrySet()
        .stream()
        .filter(each -> each.getKey().topic().endsWith(SAMPLES) && each.getValue() != null)
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().offset()));
  }

  /** Takes the positions in the partitions of one topic. */
  private boolean isBehind(Admin admin, Map<TopicPartition, Long> read)
      throws ExecutionException, InterruptedException {
    if (read.isEmpty()) {
      return false;
    }
    long halfwayMs = halfwayMs(admin, read.keySet().iterator().next().topic());
    Map<TopicPartition, Long> oldUntil = find(admin, read.keySet(), OffsetSpec.latest());
    // Where every record is older, Kafka finds none.
    oldUntil.putAll(find(admin, read.keySet(), OffsetSpec.forTimestamp(halfwayMs)));
    return read.entrySet().stream()
        .anyMatch(each -> each.getValue() < oldUntil.getOrDefault(each.getKey(), 0L));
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

  private static Map<TopicPartition, Long> find(
      Admin admin, Collection<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, Long> found = new HashMap<>();
    admin
        .listOffsets(partitions.stream().collect(Collectors.toMap(each -> each, each -> which)))
        .all()
        .get()
        .forEach((partition, info) -> found.put(partition, info.offset()));
    found.values().removeIf(offset -> offset < 0);
    return found;
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}

package dev.phaselock.jobs.kafka.internal;

import dev.phaselock.bridge.publish.KafkaSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Keeps each partition's leader epoch, and asks the broker whether the log still holds what was
 * read.
 */
final class LogCuts {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final KafkaSettings kafka;
  private final JobAdminClient admin;
  private final Map<TopicPartition, Integer> epochs = new HashMap<>();

  LogCuts(KafkaSettings kafka, JobAdminClient admin) {
    this.kafka = kafka;
    this.admin = admin;
  }

  int epoch(TopicPartition partition) {
    return epochs.getOrDefault(partition, EpochSplit.UNKNOWN);
  }

  /**
   * Returns the offset from which the log is new to a reader that had come to {@code offset} under
   * {@code epoch}. That is the same offset unless the log was cut.
   */
  long resume(TopicPartition partition, long offset, int epoch) {
    ListOffsetsResult.ListOffsetsResultInfo end = admin.end(partition);
    int now = end.leaderEpoch().orElse(EpochSplit.UNKNOWN);
    epochs.put(partition, now);
    long cut =
        epoch == EpochSplit.UNKNOWN || epoch == now
            ? offset
            : firstOffsetAfter(partition, offset, epoch);
    return Math.min(cut, end.offset());
  }

  /** Only a consumer without a rule for resetting its offset tells where two logs part. */
  private long firstOffsetAfter(TopicPartition partition, long offset, int epoch) {
    Properties properties = kafka.client();
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    try {
      consumer.assign(List.of(partition));
      consumer.partitionsFor(partition.topic(), PATIENCE);
      consumer.seek(partition, new OffsetAndMetadata(offset, Optional.of(epoch), ""));
      return consumer.position(partition, PATIENCE);
    } catch (LogTruncationException e) {
      OffsetAndMetadata parting = e.divergentOffsets().get(partition);
      return parting == null ? 0 : parting.offset();
    } finally {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }
}

package dev.phaselock.jobs.kafka;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** The result topics as the job's sink. One producer in each task serves them all. */
public record KafkaOutput(KafkaSettings kafka, Delivery delivery) {
  /** The most that a broker allows unless it is told otherwise. */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofMinutes(15);

  /** The sink for the branch of the graph with this name. */
  public Sink<Result> sink(String branch) {
    Properties producer = new Properties();
    producer.put(
        ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Integer.toString(Topics.MAX_RESULT_MESSAGE_BYTES));
    producer.put(
        ProducerConfig.BUFFER_MEMORY_CONFIG, Long.toString(2L * Topics.MAX_RESULT_MESSAGE_BYTES));
    producer.put(ProducerConfig.BATCH_SIZE_CONFIG, "262144");
    producer.put(ProducerConfig.LINGER_MS_CONFIG, "2");
    producer.put(ProducerConfig.SEND_BUFFER_CONFIG, "-1");
    producer.put(
        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Long.toString(TRANSACTION_TIMEOUT.toMillis()));
    producer.putAll(kafka.client());
    return KafkaSink.<Result>builder()
        .setKafkaProducerConfig(producer)
        .setDeliveryGuarantee(
            delivery == Delivery.EXACTLY_ONCE
                ? DeliveryGuarantee.EXACTLY_ONCE
                : DeliveryGuarantee.AT_LEAST_ONCE)
        .setTransactionalIdPrefix(kafka.topicPrefix() + ".phaselock-" + branch)
        .setRecordSerializer(new ByTopic(kafka.topicPrefix()))
        .build();
  }

  /** Records get the time of sending: retention would soon delete one stamped with its signal's. */
  private record ByTopic(String prefix) implements KafkaRecordSerializationSchema<Result> {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        Result result, KafkaSinkContext context, @Nullable Long timestamp) {
      ProducerRecord<byte[], byte[]> record =
          new ProducerRecord<>(
              result.topic().kafkaName(prefix),
              result.owner().name().getBytes(StandardCharsets.UTF_8),
              result.value());
      record.headers().add(Topic.FINGERPRINT_HEADER, result.topic().fingerprintHeader());
      return record;
    }
  }
}

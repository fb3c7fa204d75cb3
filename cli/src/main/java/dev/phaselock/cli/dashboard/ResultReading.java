package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.avro.DeadLetter;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Reads the result topics into the lab. */
final class ResultReading implements Follower.Reading {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long CHECK_NS = TimeUnit.SECONDS.toNanos(2);

  /** Results gather meanwhile, so the broker answers a few large fetches and not many small. */
  private static final long REST_MS = 100;

  private final KafkaSettings kafka;
  private final Lab lab;
  private final RecordCodec codec = new RecordCodec();

  ResultReading(KafkaSettings kafka, Lab lab) {
    this.kafka = kafka;
    this.lab = lab;
  }

  /** After an outage the topics may be new ones, so all is read afresh from near their ends. */
  @Override
  public void read(KafkaConsumer<byte[], byte[]> consumer) throws InterruptedException {
    Partitions partitions = new Partitions(kafka, consumer);
    partitions.check();
    lab.forgetAll();
    while (!Thread.interrupted()) {
      DashboardStatus.Link link =
          partitions.exist() ? DashboardStatus.Link.CONNECTED : DashboardStatus.Link.NO_TOPICS;
      lab.notices.link(link, "", System.currentTimeMillis());
      for (long startNs = System.nanoTime(); System.nanoTime() - startNs < CHECK_NS; ) {
        ConsumerRecords<byte[], byte[]> records =
            partitions.exist() ? consumer.poll(POLL) : ConsumerRecords.empty();
        records.forEach(record -> take(record, partitions));
        if (!partitions.haveBacklog()) {
          Thread.sleep(REST_MS);
        }
      }
      lab.tidy();
      partitions.check();
    }
  }

  @Override
  public void failed(RuntimeException failure) {
    String cause = String.valueOf(KafkaFailures.ofRequest(kafka, failure).getMessage());
    lab.notices.link(DashboardStatus.Link.LOST, cause, System.currentTimeMillis());
  }

  private void take(ConsumerRecord<byte[], byte[]> record, Partitions partitions) {
    ResultType<?> type = partitions.typeOf(record.topic());
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    long nowMs = System.currentTimeMillis();
    try {
      type.topic().checkFingerprint(ResultTopics.fingerprint(record));
      if (type.equals(ResultTypes.DEAD_LETTERS)) {
        lab.notices.deadLetter(codec.decode(value, new DeadLetter()).getReason());
      } else {
        long heardMs = partitions.isHistory(record) ? Math.min(nowMs, record.timestamp()) : nowMs;
        lab.add(Envelope.of(type, value, record.timestamp(), heardMs));
      }
    } catch (MalformedRecordException e) {
      lab.notices.unreadable(
          "%s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
  }
}

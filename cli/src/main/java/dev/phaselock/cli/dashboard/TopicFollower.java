package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.DeadLetter;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Reads the result topics into the lab on a thread of its own, through any outage. */
final class TopicFollower implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final long CHECK_NS = TimeUnit.SECONDS.toNanos(2);
  private static final long RETRY_MS = 1000;

  /** Results gather meanwhile, so the broker answers a few large fetches and not many small. */
  private static final long REST_MS = 100;

  private final KafkaSettings kafka;
  private final Lab lab;
  private final RecordCodec codec = new RecordCodec();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::run, "dashboard-kafka");

  TopicFollower(KafkaSettings kafka, Lab lab) {
    this.kafka = kafka;
    this.lab = lab;
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closing.countDown();
    thread.interrupt();
  }

  private void run() {
    try {
      do {
        try {
          follow();
        } catch (RuntimeException e) {
          String cause = String.valueOf(KafkaFailures.ofRequest(kafka, e).getMessage());
          lab.notices.link(DashboardStatus.Link.LOST, cause, System.currentTimeMillis());
        }
      } while (!closing.await(RETRY_MS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** After an outage the topics may be new ones, so all is read afresh from near their ends. */
  private void follow() throws InterruptedException {
    KafkaConsumer<byte[], byte[]> consumer = ResultTopics.connect(kafka);
    try {
      Partitions partitions = new Partitions(kafka, consumer);
      partitions.check();
      lab.forgetAll();
      while (closing.getCount() > 0) {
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
    } finally {
      // Closing is refused on an interrupted thread; the latch still says to stop.
      Thread.interrupted();
      consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record, Partitions partitions) {
    Topic topic = partitions.topicOf(record.topic());
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    long nowMs = System.currentTimeMillis();
    try {
      topic.checkFingerprint(ResultTopics.fingerprint(record));
      if (topic == Topic.DEAD_LETTER) {
        lab.notices.deadLetter(codec.decode(value, new DeadLetter()).getReason());
      } else {
        long heardMs = partitions.isHistory(record) ? Math.min(nowMs, record.timestamp()) : nowMs;
        lab.add(Envelope.of(topic, value, record.timestamp(), heardMs));
      }
    } catch (MalformedRecordException e) {
      lab.notices.unreadable(
          "%s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
  }
}

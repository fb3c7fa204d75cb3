package dev.phaselock.cli.dashboard;

import dev.phaselock.bridge.publish.KafkaFailures;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.plots.RawSignal;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the samples of the recordings whose pages are open, and none while no page is.
 *
 * <p>Clients differ in how they map a key to a partition. So all partitions are read from their
 * ends until each recording has shown in one, and from then on only those.
 */
final class SampleReading implements Follower.Reading {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofSeconds(6);
  private static final long REST_MS = 100;

  /** Reading starts at most this many records back, and skips ahead when twice as far behind. */
  private static final long MAX_HISTORY = 10_000;

  private final KafkaSettings kafka;
  private final Lab lab;
  private final BlockCodec codec = new BlockCodec();
  private final Map<Result.Owner, TopicPartition> homes = new HashMap<>();

  SampleReading(KafkaSettings kafka, Lab lab) {
    this.kafka = kafka;
    this.lab = lab;
  }

  @Override
  public boolean isWanted() {
    return !lab.watched().isEmpty();
  }

  @Override
  public void read(KafkaConsumer<byte[], byte[]> consumer) throws InterruptedException {
    homes.clear();
    List<TopicPartition> all =
        consumer.partitionsFor(kafka.name(Topic.SAMPLES), PATIENCE).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    for (Set<Result.Owner> watched = lab.watched();
        !watched.isEmpty() && !all.isEmpty();
        watched = lab.watched()) {
      homes.keySet().retainAll(watched);
      assign(consumer, Set.copyOf(homes.size() < watched.size() ? all : homes.values()));
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL)) {
        take(consumer, record, watched);
      }
      lab.notices.samplesFailure("");
      if (consumer.assignment().stream().allMatch(each -> lag(consumer, each) == 0)) {
        Thread.sleep(REST_MS);
      }
    }
  }

  @Override
  public void failed(RuntimeException failure) {
    lab.notices.samplesFailure(
        String.valueOf(KafkaFailures.ofRequest(kafka, failure).getMessage()));
  }

  /** New partitions, and those that have fallen behind, go on from their ends. */
  private static void assign(KafkaConsumer<byte[], byte[]> consumer, Set<TopicPartition> wanted) {
    Set<TopicPartition> before = consumer.assignment();
    List<TopicPartition> afresh =
        wanted.stream()
            .filter(each -> !before.contains(each) || lag(consumer, each) > 2 * MAX_HISTORY)
            .toList();
    if (!wanted.equals(before)) {
      consumer.assign(wanted);
    }
    if (!afresh.isEmpty()) {
      consumer.seekToEnd(afresh);
    }
  }

  private static long lag(KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition) {
    return consumer.currentLag(partition).orElse(0);
  }

  private void take(
      KafkaConsumer<byte[], byte[]> consumer,
      ConsumerRecord<byte[], byte[]> record,
      Set<Result.Owner> watched) {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    Result.Owner owner = BlockCodec.identify(value, Result.Owner::new).orElse(null);
    if (owner == null || !watched.contains(owner)) {
      return;
    }
    try {
      Topic.SAMPLES.checkFingerprint(ResultTopics.fingerprint(record));
      lab.add(codec.decode(value));
    } catch (MalformedRecordException junk) {
      // The job sends it to the dead-letter topic, which the page reports.
      return;
    }
    TopicPartition home = new TopicPartition(record.topic(), record.partition());
    if (homes.putIfAbsent(owner, home) == null) {
      // The traces start full.
      long sinceMs = Math.max(0, record.timestamp() - 1000L * RawSignal.SECONDS);
      OffsetAndTimestamp first =
          consumer.offsetsForTimes(Map.of(home, sinceMs), PATIENCE).get(home);
      if (first != null) {
        consumer.seek(home, Math.max(first.offset(), record.offset() - MAX_HISTORY));
      }
    }
  }
}

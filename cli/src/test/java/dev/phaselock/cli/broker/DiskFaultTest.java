package dev.phaselock.cli.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Eventually;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker's process is given more than it may keep. */
@Tag("faults")
@Tag("slow")
class DiskFaultTest {
  private static final String SAMPLES = "eeg.samples";
  private static final int RECORDS_IN_MB = 16;

  @TempDir Path folder;
  private int port;
  private KafkaSettings kafka;

  @BeforeEach
  void choosePort() throws Exception {
    port = Child.freePort();
    kafka = KafkaSettings.of("127.0.0.1:" + port);
  }

  @Test
  void aShorterRetentionFreesTheDiskAfterAWarning() throws Exception {
    Path data = folder.resolve("kafka");
    try (Child broker = broker(data)) {
      send(SAMPLES, 4);
      leaveUnread();
      List<Object> bridge = new ArrayList<>(List.of("bridge", "sim:", "--seconds", 1));
      bridge.addAll(List.of("--spool", folder.resolve("spool"), "--retention", "1min"));
      bridge.addAll(List.of("--kafka", kafka.bootstrapServers()));
      Cli.run(bridge.toArray()).succeeded();

      broker.awaitLog("eeg.phaselock-job has yet to read samples");
      assertThat(DiskUsage.of(data).recordBytes()).isGreaterThan(4 << 20);
      Eventually.until("the samples have gone", () -> DiskUsage.of(data).recordBytes() < 1 << 16);
    }
  }

  @Test
  void aFloodStaysWithinTheLimit() throws Exception {
    Path data = folder.resolve("kafka");
    try (PeakSize peak = new PeakSize(data);
        Child broker = broker(data, "--max-disk", "64MB")) {
      Topics.createMissing(kafka);
      send("eeg.analytic", 30);
      assertThat(send(SAMPLES, 100)).isEqualTo(100 * RECORDS_IN_MB);

      broker.awaitLog("no job has read eeg.samples");
      assertThat(broker.log()).contains("To stay within --max-disk");
      System.out.println("Largest folder in a flood: " + peak.bytes());
      assertThat(peak.bytes()).isBetween(48L << 20, 64L << 20);
      assertThat(DiskUsage.of(data).recordBytes()).isGreaterThan(8 << 20);
    }
  }

  @Test
  void aBrokerWithoutALimitOutlastsItsDisk() throws Exception {
    try (SmallDisk disk = SmallDisk.mount(folder.resolve("disk"), 96);
        Child broker = broker(disk.root().resolve("kafka"))) {
      assertThat(send(SAMPLES, 120)).isEqualTo(120 * RECORDS_IN_MB);
      broker.stop(0);
      assertThat(broker.log()).containsSubsequence("has only", "is nearly full");
    }
  }

  /** Release 0.1.0 left no reserve, and one segment in each partition. */
  @Test
  void anEarlierFolderStartsOnAFullDisk() throws Exception {
    try (SmallDisk disk = SmallDisk.mount(folder.resolve("disk"), 96)) {
      Path data = disk.root().resolve("kafka");
      try (EmbeddedBroker unused = new EmbeddedBroker(data, port, Map.of(), null)) {
        Topics.createMissing(kafka);
        send("eeg.phase", 1);
        send(SAMPLES, 40);
      }
      disk.fill();
      try (Child broker = broker(data)) {
        assertThat(broker.log()).contains("was full, so the broker deleted its oldest 40MB");
        assertThat(send(SAMPLES, 1)).isEqualTo(41 * RECORDS_IN_MB);
        assertThat(data.resolve("eeg.phase-0/00000000000000000000.log")).isNotEmptyFile();
      }
    }
  }

  @Test
  void aFullDiskWithNothingToDeleteIsNamed() throws Exception {
    try (SmallDisk disk = SmallDisk.mount(folder.resolve("disk"), 8)) {
      disk.fill();
      Cli refused = Cli.run("broker", "--port", port, "--data", disk.root().resolve("kafka"));
      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.err()).contains("the disk is full");
    }
  }

  private Child broker(Path data, String... flags) throws Exception {
    List<Object> command = new ArrayList<>(List.of("broker", "--port", port, "--data", data));
    command.addAll(List.of(flags));
    return Child.start(folder, command).awaitLog("Kafka is ready");
  }

  private void leaveUnread() throws Exception {
    try (Admin admin = Admin.create(kafka.client())) {
      admin
          .alterConsumerGroupOffsets(
              "eeg.phaselock-job", Map.of(new TopicPartition(SAMPLES, 0), new OffsetAndMetadata(0)))
          .all()
          .get();
    }
  }

  /** Sends to the first partition as fast as it can, and returns the offset of its end. */
  private long send(String topic, int megabytes) throws Exception {
    Properties properties = kafka.client();
    properties.put("batch.size", 1 << 19);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
      byte[] value = new byte[(1 << 20) / RECORDS_IN_MB];
      Future<RecordMetadata> last = null;
      for (int i = 0; i < megabytes * RECORDS_IN_MB; i++) {
        last = producer.send(new ProducerRecord<>(topic, 0, null, value));
      }
      return last.get().offset() + 1;
    }
  }
}

package dev.phaselock.cli.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.bridge.KafkaFlags;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class BrokerDiskTest {
  @TempDir static Path data;
  private static EmbeddedBroker broker;
  private static Admin admin;

  @BeforeAll
  static void start() throws Exception {
    broker =
        new EmbeddedBroker(
            data,
            0,
            Map.of(
                "log.initial.task.delay.ms", "0",
                "log.flush.offset.checkpoint.interval.ms", "100"));
    admin = Admin.create(KafkaSettings.of(broker.address()).client());
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  @Test
  void onlyAGivenRetentionChangesATopic() throws Exception {
    NewTopic compacted =
        new NewTopic("a.kept", 1, (short) 1)
            .configs(Map.of("cleanup.policy", "compact", "retention.ms", "-1"));
    admin.createTopics(List.of(compacted)).all().get();
    create(List.of("a.one", "a.two"));
    awaitSetting("a.one", "retention.ms", "604800000");

    create(List.of("a.one", "a.two", "a.kept"), "--retention", "8min");
    create(List.of("a.one"));
    create(List.of("a.two"), "--retention", "7d");

    awaitSetting("a.two", "segment.ms", "75600000");
    assertThat(setting("a.one", "retention.ms")).isEqualTo("480000");
    assertThat(setting("a.one", "segment.ms")).isEqualTo("60000");
    assertThat(setting("a.kept", "retention.ms")).isEqualTo("-1");
  }

  /** Kafka's recovery point is the offset before which everything has been forced to the disk. */
  @Test
  void aLastRecordIsFlushedThoughNothingFollowsIt() throws Exception {
    sendOne("b.one");
    Path points = data.resolve("recovery-point-offset-checkpoint");
    Eventually.until("it is flushed", () -> Files.readAllLines(points).contains("b.one 0 1"));
  }

  @Test
  void onlyUnreadSamplesPastHalfwayAreWarnedOf() throws Exception {
    sendOne("c.samples");
    assertThat(warnings(0)).isEmpty();
    assertThat(warnings(Long.MAX_VALUE))
        .singleElement()
        .asString()
        .contains("no job has read c.samples");
    commit(0);
    assertThat(warnings(0)).isEmpty();
    assertThat(warnings(Long.MAX_VALUE))
        .singleElement()
        .asString()
        .contains("c.phaselock-job has yet to read");
    commit(1);
    assertThat(warnings(Long.MAX_VALUE)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"500", "49MB", "-1GB", "much"})
  void aLimitThatCannotBeKeptIsRefused(String size) {
    Cli refused = Cli.run("broker", "--port", 0, "--max-disk=" + size);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("--max-disk is '" + size + "'", "at least 50MB");
  }

  private static List<String> warnings(long halfwayMs) throws Exception {
    List<String> said = new ArrayList<>();
    try (ExpiryWatch watch =
        new ExpiryWatch(KafkaSettings.of(broker.address()), "", () -> halfwayMs, said::add)) {
      watch.check();
    }
    return said;
  }

  private static void commit(long offset) throws Exception {
    admin
        .alterConsumerGroupOffsets(
            "c.phaselock-job",
            Map.of(new TopicPartition("c.samples", 0), new OffsetAndMetadata(offset)))
        .all()
        .get();
  }

  private static void sendOne(String topic) throws Exception {
    create(List.of(topic));
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            KafkaSettings.of(broker.address()).client(),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(new ProducerRecord<>(topic, 0, "", "one")).get();
    }
  }

  private static void create(List<String> topics, String... flags) {
    KafkaFlags given = CommandLine.populateCommand(new KafkaFlags(), flags);
    Topics.createMissingNamed(given.settings(broker.address()), topics);
  }

  private static void awaitSetting(String topic, String key, String value) throws Exception {
    Eventually.until(key + " is " + value, () -> setting(topic, key).equals(value));
  }

  private static String setting(String topic, String key) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return admin.describeConfigs(List.of(resource)).all().get().get(resource).get(key).value();
  }
}

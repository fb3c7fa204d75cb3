package dev.phaselock.jobs.kafka.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.EmbeddedBroker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.Set;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** It lies in this module for the broker's sake. */
class TransactionOutcomeTest {
  private static final int BRIEF_MS = 3000;
  private static final int LONG_MS = 900_000;

  private KafkaSettings kafka;

  @Tag("slow")
  @Tag("faults")
  @ParameterizedTest
  @ValueSource(shorts = {1, 2})
  void aReusedIdIsToldFromATimeout(short version, @TempDir Path data) throws Exception {
    Map<String, String> prompt =
        Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "200");
    try (EmbeddedBroker broker = new EmbeddedBroker(data, 0, prompt);
        Admin admin = Admin.create(KafkaSettings.of(broker.address()).client())) {
      kafka = KafkaSettings.of(broker.address());
      FeatureUpdate update = new FeatureUpdate(version, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE);
      admin
          .updateFeatures(Map.of("transaction.version", update), new UpdateFeaturesOptions())
          .all()
          .get();
      Topics.createMissingNamed(kafka, List.of("results"));
      assertOutcome(
          new KafkaCommittable(1, (short) 0, "other", null), TransactionOutcome.FORGOTTEN);

      KafkaCommittable first;
      try (FlinkKafkaInternalProducer<String, String> producer = begin("a", LONG_MS)) {
        first = send(producer);
        assertOutcome(first, TransactionOutcome.OPEN);
        producer.commitTransaction();
        assertOutcome(first, TransactionOutcome.COMMITTED);
        assertThat(latest(admin, "a").producerEpoch()).isEqualTo(first.getEpoch() + version - 1);
      }
      try (FlinkKafkaInternalProducer<String, String> producer = begin("a", LONG_MS)) {
        assertOutcome(first, TransactionOutcome.COMMITTED);
        send(producer);
        assertOutcome(first, TransactionOutcome.COMMITTED);
        producer.abortTransaction();
        assertOutcome(first, TransactionOutcome.COMMITTED);
      }

      try (FlinkKafkaInternalProducer<String, String> producer = begin("b", LONG_MS)) {
        first = send(producer);
        producer.commitTransaction();
      }
      try (FlinkKafkaInternalProducer<String, String> producer = begin("b", BRIEF_MS)) {
        KafkaCommittable second = send(producer);
        Eventually.until(
            "it times out", () -> latest(admin, "b").state() == TransactionState.COMPLETE_ABORT);
        assertOutcome(first, TransactionOutcome.COMMITTED);
        assertOutcome(second, TransactionOutcome.ABORTED);
        admin.fenceProducers(List.of("b")).all().get();
        assertThat(TransactionOutcome.ask(kafka, second, false))
            .isEqualTo(TransactionOutcome.ABORTED);
      }
    }
  }

  /** The saved transaction is producer 7's, and the latest began longer ago than its timeout. */
  @ParameterizedTest
  @CsvSource({
    "32766, 8, 0, COMPLETE_ABORT, ABORTED",
    "32766, 8, 0, COMPLETE_COMMIT, COMMITTED",
    "32766, 8, 2, COMPLETE_ABORT, COMMITTED",
    "10, 8, 0, COMPLETE_ABORT, COMMITTED",
    "10, 7, 9, COMPLETE_COMMIT, ABORTED",
    "10, 7, 10, EMPTY, ABORTED",
    "10, 7, 12, COMPLETE_ABORT, ABORTED"
  })
  void epochsThatRunOutOrGoBack(
      short savedEpoch, long producer, int epoch, TransactionState state, TransactionOutcome want) {
    KafkaCommittable saved = new KafkaCommittable(7, savedEpoch, "id", null);
    TransactionDescription latest =
        new TransactionDescription(
            1, state, producer, epoch, LONG_MS, OptionalLong.of(0), Set.of());
    assertThat(TransactionOutcome.ofPooled(saved, latest, true, 2L * LONG_MS)).isEqualTo(want);
  }

  private void assertOutcome(KafkaCommittable saved, TransactionOutcome expected) {
    assertThat(TransactionOutcome.ask(kafka, saved, true)).isEqualTo(expected);
  }

  private FlinkKafkaInternalProducer<String, String> begin(String id, int timeoutMs) {
    Properties properties = kafka.client();
    properties.put("key.serializer", StringSerializer.class.getName());
    properties.put("value.serializer", StringSerializer.class.getName());
    properties.put("transaction.timeout.ms", timeoutMs);
    FlinkKafkaInternalProducer<String, String> producer =
        new FlinkKafkaInternalProducer<>(properties, id);
    producer.initTransactions();
    producer.beginTransaction();
    return producer;
  }

  private static KafkaCommittable send(FlinkKafkaInternalProducer<String, String> producer)
      throws Exception {
    producer.send(new ProducerRecord<>("results", "result")).get();
    return KafkaCommittable.of(producer);
  }

  private static TransactionDescription latest(Admin admin, String id) throws Exception {
    return admin.describeTransactions(List.of(id)).description(id).get();
  }
}

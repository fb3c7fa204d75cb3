package dev.phaselock.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import java.net.URI;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Tag("slow")
class OutageTest {
  private final Lab lab = new Lab(System::currentTimeMillis);

  @Test
  @Timeout(300)
  @SuppressWarnings("try") // The tail works by being open.
  void waitsForTopicsAndFollowsABrokerThatComesBackEmpty() throws Exception {
    TemporaryBroker first = new TemporaryBroker(0);
    KafkaSettings kafka = KafkaSettings.of(first.address());
    try (Follower tail = new Follower("results", kafka, new ResultReading(kafka, lab))) {
      try (first) {
        await("no_topics");
        publish(kafka, "before");
        await("before");
      }
      await("\"lost\"");
      assertThat(lab.overview().toString()).contains("before", "cannot be reached");
      try (TemporaryBroker second =
          new TemporaryBroker(URI.create("//" + first.address()).getPort())) {
        publish(KafkaSettings.of(second.address()), "after");
        await("after");
        assertThat(lab.overview().toString()).contains("\"connected\"").doesNotContain("before");
      }
    }
  }

  private void await(String part) throws Exception {
    Eventually.until("the overview has " + part, () -> lab.overview().toString().contains(part));
  }

  private static void publish(KafkaSettings kafka, String subject) throws Exception {
    Topics.createMissing(kafka);
    byte[] value = new RecordCodec().encode(new Event(subject, "r", "clock", 0L, 0L, "", "", 0L));
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka.bootstrapServers()),
            new ByteArraySerializer(),
            new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(kafka.name(Topic.EVENTS), value)).get();
    }
  }
}

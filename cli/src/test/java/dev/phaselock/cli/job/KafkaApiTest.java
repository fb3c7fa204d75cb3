package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.api.Phaselock;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.EmbeddedFlink;
import dev.phaselock.jobs.replay.Local;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.testing.Script;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(600)
class KafkaApiTest {
  @Test
  void aCallersJobReadsTheSamplesTopicAndLeavesTheBuiltInJobsOffsetsAlone() throws Exception {
    try (TemporaryBroker broker = new TemporaryBroker(0);
        EmbeddedFlink flink = new EmbeddedFlink(2, new Configuration());
        Local<Queue<PhaseWindow>> windows = new Local<>(new ConcurrentLinkedQueue<>());
        Admin admin = Admin.create(KafkaSettings.of(broker.address()).client())) {
      Traffic traffic = Traffic.on(broker.address(), "eeg", null);
      traffic.publish(Script.of(Script.tone(30, 0)).blocks(0, 1000, 30));
      StreamExecutionEnvironment env = flink.environment();
      env.enableCheckpointing(100);
      Config config =
          Config.of(new Yaml("lab.yaml", "phase: {frequencies: [10], window: 1s, hop: 1s}"));

      Phaselock.analyze(Phaselock.kafka(env, broker.address()), config)
          .phase()
          .filter(window -> windows.get().add(window))
          .sinkTo(new DiscardingSink<>());
      flink.submit(env);
      Eventually.until(
          "a checkpoint has published offsets",
          () -> !admin.listGroups().all().get().isEmpty() && windows.get().size() >= 9);

      assertThat(windows.get())
          .hasSize(9)
          .allSatisfy(
              window ->
                  assertThat(window.getLockedPhaseDeg().get(0)).isCloseTo(30, within(0.001f)));
      assertThat(
              admin
                  .listConsumerGroupOffsets("eeg.phaselock-job")
                  .partitionsToOffsetAndMetadata()
                  .get())
          .isEmpty();
    }
  }
}

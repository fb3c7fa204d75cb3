package dev.phaselock.cli.bridge;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.Cli;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.EmbeddedFlink;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.jobs.kafka.KafkaJob;
import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The real job, over all that a bridge has published. */
final class FarEnd {
  static final double TONE_HZ = 10;
  static final double TONE_DEG = 30;

  private FarEnd() {}

  /** The tone that every emulated amplifier sends, on an electrode offset of its own. */
  static double toneUv(double seconds, int channel) {
    return 9000.0 * (channel % 8)
        - 30_000
        + 50 * Math.cos(2 * Math.PI * TONE_HZ * seconds + Math.toRadians(TONE_DEG));
  }

  static void writeResults(String broker, Path folder) throws Exception {
    KafkaSettings kafka = KafkaSettings.of(broker);
    Topics.createMissing(kafka);
    Config config =
        Config.of(new Yaml("test", "phase: {frequencies: [10], window: 1s, hop: 100ms}"));
    try (EmbeddedFlink flink = new EmbeddedFlink(1, new Configuration())) {
      StreamExecutionEnvironment env = flink.environment();
      new KafkaJob(config, kafka, Delivery.AT_LEAST_ONCE).buildBounded(env);
      flink.await(flink.submit(env));
    }
    Cli.run("collect", "--kafka", broker, "-o", folder).succeeded();
  }
}

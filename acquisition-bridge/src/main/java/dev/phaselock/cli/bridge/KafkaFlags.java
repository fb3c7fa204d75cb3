package dev.phaselock.cli.bridge;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.schemas.Topic;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how to reach Kafka, as a picocli mixin. */
public final class KafkaFlags {
  @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "The Kafka broker.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-properties",
      paramLabel = "FILE",
      description = "Kafka client settings, such as those for TLS and SASL.")
  private @Nullable Path properties;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "The start of every topic's name (default: ${DEFAULT-VALUE}).")
  private String topicPrefix = Topic.DEFAULT_PREFIX;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of topics that have to be created (default: ${DEFAULT-VALUE}).")
  private int partitions = KafkaSettings.DEFAULT_PARTITIONS;

  @Option(
      names = "--retention",
      paramLabel = "DURATION",
      description =
          "How long the topics keep records, also those that exist (default: 7d for new topics).")
  private @Nullable String retention;

  /** Whether {@code --kafka} was given. */
  public boolean namesBroker() {
    return servers != null;
  }

  /** The settings, for a command that needs {@code --kafka}. */
  public KafkaSettings settings() {
    if (servers == null) {
      throw new SettingsException("--kafka is missing; give it, such as --kafka 127.0.0.1:9092");
    }
    return settings(servers);
  }

  /** The settings, for a command that has started a broker of its own. */
  public KafkaSettings settings(String bootstrapServers) {
    return new KafkaSettings(
        bootstrapServers,
        topicPrefix,
        properties == null ? null : properties.toAbsolutePath().toString(),
        partitions,
        retention == null
            ? KafkaSettings.DEFAULT_RETENTION
            : Setting.ofFlag("--retention", retention).duration(),
        retention != null);
  }
}

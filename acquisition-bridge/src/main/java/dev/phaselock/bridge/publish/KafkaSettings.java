package dev.phaselock.bridge.publish;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;

/**
 * How to reach Kafka. It holds only the path of the client's properties, so it may be logged or put
 * into a job graph; the file must exist wherever a client is made.
 *
 * @param partitions of topics that have to be created
 * @param retention of topics that have to be created
 * @param changeRetention whether topics that exist get that retention too
 */
public record KafkaSettings(
    String bootstrapServers,
    String topicPrefix,
    @Nullable String propertiesFile,
    int partitions,
    Duration retention,
    boolean changeRetention)
    implements Serializable {
  public static final int DEFAULT_PARTITIONS = 4;
  public static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  private static final int MAX_PARTITIONS = 1000;
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final Pattern SERVER = Pattern.compile("\\S+:(\\d{1,5})");

  public KafkaSettings {
    for (String server : bootstrapServers.split(",", -1)) {
      Matcher match = SERVER.matcher(server.strip());
      if (!match.matches() || Integer.parseInt(match.group(1)) > 0xFFFF) {
        throw new SettingsException(
            "--kafka is '" + bootstrapServers + "'; give HOST:PORT, such as 127.0.0.1:9092");
      }
    }
    if (!topicPrefix.matches("[A-Za-z0-9._-]{1,200}")) {
      throw new SettingsException(
          "--topic-prefix is '" + topicPrefix + "'; use only A-Z, a-z, 0-9, '.', '_' and '-'");
    }
    if (partitions < 1 || partitions > MAX_PARTITIONS) {
      throw new SettingsException(
          "--partitions is " + partitions + "; give a number from 1 to " + MAX_PARTITIONS);
    }
    if (retention.toMinutes() < 1) {
      throw new SettingsException("--retention must be at least 1min");
    }
  }

  /** Settings that leave the topics that exist as they are. */
  public KafkaSettings(
      String bootstrapServers,
      String topicPrefix,
      @Nullable String propertiesFile,
      int partitions,
      Duration retention) {
    this(bootstrapServers, topicPrefix, propertiesFile, partitions, retention, false);
  }

  /** A broker without security, and the default topics. */
  public static KafkaSettings of(String bootstrapServers) {
    return new KafkaSettings(
        bootstrapServers, Topic.DEFAULT_PREFIX, null, DEFAULT_PARTITIONS, DEFAULT_RETENTION);
  }

  /** The name in Kafka, such as {@code eeg.samples}. */
  public String name(Topic topic) {
    return topic.kafkaName(topicPrefix);
  }

  /** The file's properties and the servers. They hold secrets: never log or serialize them. */
  public Properties client() {
    Properties properties = new Properties();
    if (propertiesFile != null) {
      Path file = Path.of(propertiesFile);
      if (!Files.exists(file)) {
        throw new SettingsException(file + ": there is no such file; check --kafka-properties");
      }
      try {
        properties.load(new StringReader(TextFiles.read(file, MAX_FILE_BYTES)));
      } catch (IOException | IllegalArgumentException e) {
        throw new SettingsException(
            "%s: cannot be read as Kafka properties (write paths with /): %s"
                .formatted(file, e.getMessage()));
      }
    }
    properties.setProperty(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return properties;
  }
}

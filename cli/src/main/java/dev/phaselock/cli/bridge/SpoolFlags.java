package dev.phaselock.cli.bridge;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.live.DeviceSettings;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.spool.Spool;
import dev.phaselock.schemas.Topic;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the spool is, and how large it may grow. */
final class SpoolFlags {
  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?) *([kmgt])i?b?");

  @Option(
      names = "--spool",
      paramLabel = "DIR",
      description =
          "Where devices' samples wait for Kafka (default: in the user's state folder). With it,"
              + " the bridge also starts while Kafka is away.")
  private @Nullable Path folder;

  @Option(
      names = "--spool-size",
      paramLabel = "SIZE",
      description = "The spool's limit (default: ${DEFAULT-VALUE}).")
  private String size = "2GB";

  boolean isGiven() {
    return folder != null;
  }

  Spool open(KafkaSettings kafka, List<DeviceSettings> devices, Consumer<String> report) {
    return Spool.open(folder == null ? usualFolder(kafka, devices) : folder, maxBytes(), report);
  }

  private long maxBytes() {
    Matcher match = SIZE.matcher(size.toLowerCase(Locale.ROOT));
    double bytes =
        match.matches()
            ? Double.parseDouble(match.group(1))
                * Math.pow(1024, 1 + "kmgt".indexOf(match.group(2)))
            : 0;
    if (bytes < Spool.LEAST_BYTES) {
      throw new SettingsException(
          "--spool-size is '%s'; give at least %dKB with its unit, such as 500MB or 2GB"
              .formatted(size, Spool.LEAST_BYTES >> 10));
    }
    return (long) bytes;
  }

  /** The same command finds the same folder again, and another broker never gets its samples. */
  private static Path usualFolder(KafkaSettings kafka, List<DeviceSettings> devices) {
    Map<String, String> environment = System.getenv();
    String state =
        environment.getOrDefault("XDG_STATE_HOME", environment.getOrDefault("LOCALAPPDATA", ""));
    Path base =
        state.isEmpty()
            ? Path.of(
                environment.getOrDefault("HOME", System.getProperty("user.home")),
                ".local",
                "state")
            : Path.of(state);
    String key =
        kafka.bootstrapServers()
            + kafka.name(Topic.SAMPLES)
            + devices.stream().map(DeviceSettings::identity).sorted().toList();
    String name = UUID.nameUUIDFromBytes(key.getBytes(StandardCharsets.UTF_8)).toString();
    return base.resolve("phaselock").resolve("spool").resolve(name.substring(0, 13));
  }
}

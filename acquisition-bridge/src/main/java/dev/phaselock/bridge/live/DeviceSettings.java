package dev.phaselock.bridge.live;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.schemas.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One live source.
 *
 * @param source such as {@code cyton:COM3}
 * @param recording null for its UTC start time
 * @param markers where else markers come from, such as {@code tcp:5005} or {@code lsl:Stimuli}
 */
public record DeviceSettings(
    String source, ReadOptions options, @Nullable String recording, List<String> markers) {

  public DeviceSettings {
    if (recording != null && (recording.isBlank() || recording.length() > Limits.MAX_NAME_CHARS)) {
      throw new SettingsException(
          "--recording must have 1 to " + Limits.MAX_NAME_CHARS + " characters");
    }
    markers.forEach(MarkerFeeds::check);
  }

  /** Whether this names a device rather than a path. */
  public static boolean isDevice(String source) {
    return Sources.isKnown(source);
  }

  /** The subject as given, or else the source's name, such as {@code cyton-COM3}. */
  public String subject() {
    String given = options.subject();
    if (given != null) {
      return given;
    }
    String name =
        source
            .replaceFirst("^sim:.*", "sim")
            .replaceAll("[^\\p{L}\\p{N}._]+", "-")
            .replaceFirst("-$", "");
    return name.substring(0, Math.min(name.length(), Limits.MAX_NAME_CHARS));
  }

  /** What tells one device's recordings from another's. */
  public String identity() {
    return subject() + "\n" + (recording == null ? "" : recording);
  }
}

package dev.phaselock.bridge.live;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.live.biosemi.BioSemi;
import dev.phaselock.bridge.live.cyton.Cyton;
import dev.phaselock.bridge.live.lsl.Lsl;
import dev.phaselock.bridge.live.rda.Rda;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;

/** The kinds of live source, by their prefix. */
final class Sources {
  private static final Map<String, Function<DeviceSettings, Source>> KINDS =
      Map.of(
          "sim:", SimulatedSource::new,
          "lsl:", given -> new DeviceSource(new Lsl(given.source(), given.options())),
          "cyton:", given -> new DeviceSource(new Cyton(given.source(), given.options())),
          "biosemi:", given -> new DeviceSource(new BioSemi(given.source(), given.options())),
          "rda:", given -> new DeviceSource(new Rda(given.source())));

  private Sources() {}

  static boolean isKnown(String source) {
    return KINDS.containsKey(prefix(source));
  }

  static String prefixes() {
    return String.join(" or ", new TreeSet<>(KINDS.keySet()));
  }

  /** Checks the settings, and touches no device. */
  static Source of(DeviceSettings settings) {
    return Objects.requireNonNull(KINDS.get(prefix(settings.source()))).apply(settings);
  }

  /** Refuses wrong settings, and two devices that would write one recording. */
  static void check(List<DeviceSettings> devices) {
    Map<String, DeviceSettings> owners = new HashMap<>();
    for (DeviceSettings device : devices) {
      of(device);
      DeviceSettings other = owners.put(device.identity(), device);
      if (other != null) {
        throw new SettingsException(
            "%s and %s would both record subject '%s'; give each its own subject or recording in a devices file"
                .formatted(other.source(), device.source(), device.subject()));
      }
    }
  }

  private static String prefix(String source) {
    return source.substring(0, source.indexOf(':') + 1);
  }
}

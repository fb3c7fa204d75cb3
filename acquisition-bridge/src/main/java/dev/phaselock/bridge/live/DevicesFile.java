package dev.phaselock.bridge.live;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.TriggerMask;
import dev.phaselock.bridge.file.Units;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the YAML file that lists a bridge's devices. */
public final class DevicesFile {
  private DevicesFile() {}

  /** The flags give what an entry leaves out, and their markers go to every device. */
  public static List<DeviceSettings> read(Yaml yaml, ReadOptions flags, List<String> flagMarkers) {
    Setting root = yaml.root().allowing("devices", "markers");
    List<String> shared = markers(flagMarkers, root.get("markers"));
    List<DeviceSettings> devices = new ArrayList<>();
    for (Setting entry : root.get("devices").items()) {
      entry.allowing(
          "source",
          "subject",
          "recording",
          "rate",
          "units",
          "channels",
          "markers",
          "trigger-mask",
          "extra-channels");
      DeviceSettings device =
          new DeviceSettings(
              source(entry.get("source")),
              options(entry, flags),
              entry.get("recording").isPresent() ? name(entry.get("recording")) : null,
              markers(shared, entry.get("markers")));
      try {
        devices.add(device);
        Sources.check(devices);
      } catch (SettingsException e) {
        throw new SettingsException(entry.place() + ": " + e.getMessage());
      }
    }
    return devices;
  }

  private static String source(Setting source) {
    // YAML reads an unquoted {source: sim:} as a map.
    Map<String, Setting> keys = source.isMap() ? source.entries() : Map.of();
    String text = keys.size() == 1 && keys.containsKey("sim") ? "sim:" : source.text();
    if (!Sources.isKnown(text)) {
      throw source.error("is '" + text + "'; it must start with " + Sources.prefixes());
    }
    return text;
  }

  private static ReadOptions options(Setting entry, ReadOptions flags) {
    Setting rate = entry.get("rate");
    if (rate.isPresent() && !Limits.allowsRate(rate.number())) {
      throw rate.error("is outside %s to %s Hz".formatted(Limits.MIN_RATE_HZ, Limits.MAX_RATE_HZ));
    }
    Setting units = entry.get("units");
    if (units.isPresent() && !Units.isVoltage(units.text())) {
      throw units.error("is '" + units.text() + "'; give uV, mV, V or nV");
    }
    Setting mask = entry.get("trigger-mask");
    return new ReadOptions(
            rate.isPresent() ? Double.valueOf(rate.number()) : flags.rateHz(),
            units.isPresent() ? units.text() : flags.units(),
            entry.get("channels").or(flags.channels(), DevicesFile::channels),
            null,
            flags.zone(),
            name(entry.get("subject")),
            null)
        .withTriggerMask(mask.isPresent() ? TriggerMask.of(mask) : flags.triggerMask())
        .withExtraChannels(
            entry.get("extra-channels").or(flags.extraChannels(), DevicesFile::channels));
  }

  private static List<String> channels(Setting list) {
    return list.items().stream()
        .flatMap(item -> Stream.of(item.text().split(",", -1)))
        .map(String::strip)
        .toList();
  }

  private static List<String> markers(List<String> inherited, Setting list) {
    List<String> all = new ArrayList<>(inherited);
    for (Setting item : list.or(List.<Setting>of(), Setting::items)) {
      if (!MarkerFeeds.isValid(item.text())) {
        throw item.error("is '" + item.text() + "'; " + MarkerFeeds.FORMS);
      }
      all.add(item.text());
    }
    return all;
  }

  private static String name(Setting setting) {
    if (setting.text().length() > Limits.MAX_NAME_CHARS) {
      throw setting.error("has more than " + Limits.MAX_NAME_CHARS + " characters; shorten it");
    }
    return setting.text();
  }
}

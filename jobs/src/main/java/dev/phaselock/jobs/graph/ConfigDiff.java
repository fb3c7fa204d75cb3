package dev.phaselock.jobs.graph;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.config.internal.CanonicalSettings;
import dev.phaselock.jobs.stage.Setup;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the settings in which two configurations differ, however each is spelled. A key is taken to
 * shape the state unless it is listed here, so a new one can only make a restore stricter.
 */
final class ConfigDiff {
  private static final Set<String> FREE = Set.of("idle-timeout", "stall-timeout");

  private static final Map<String, Function<Setup.Timing, Object>> TIMING =
      Map.of(
          "max-fill", Setup.Timing::maxFill,
          "max-marker-delay", Setup.Timing::maxMarkerDelay,
          "max-skew", Setup.Timing::maxSkew);

  private final List<String> found = new ArrayList<>();

  private ConfigDiff() {}

  /** Such as {@code phase.window was 2s and is now 4s}. */
  static List<String> between(Yaml saved, Yaml now) {
    ConfigDiff changes = new ConfigDiff();
    Setup.Timing savedTiming = Config.timing(saved.root());
    Setup.Timing timing = Config.timing(now.root());
    for (String key : keys(saved.root(), now.root(), false)) {
      Function<Setup.Timing, Object> value = TIMING.get(key);
      boolean same = value != null && value.apply(savedTiming).equals(value.apply(timing));
      if (!same && !FREE.contains(key)) {
        changes.compare(
            key, saved.root().get(key), now.root().get(key), CanonicalSettings.holdsNames(key));
      }
    }
    return changes.found;
  }

  private void compare(String path, Setting saved, Setting now, boolean names) {
    if (!saved.isPresent() || !now.isPresent()) {
      report(path, saved, now);
    } else if (saved.isList() || now.isList()) {
      compareLists(path, saved, now, names);
    } else if (saved.isMap() && now.isMap()) {
      for (String key : keys(saved, now, names)) {
        compare(
            path + "." + key,
            child(saved, key, names),
            child(now, key, names),
            names || CanonicalSettings.holdsNames(key));
      }
    } else if (saved.isMap()
        || now.isMap()
        || !CanonicalSettings.of(saved, names).equals(CanonicalSettings.of(now, names))) {
      report(path, saved, now);
    }
  }

  private void compareLists(String path, Setting saved, Setting now, boolean names) {
    if (saved.items().size() != now.items().size()) {
      report(path, saved, now);
      return;
    }
    for (int i = 0; i < now.items().size(); i++) {
      compare(path, saved.items().get(i), now.items().get(i), names);
    }
  }

  private void report(String path, Setting saved, Setting now) {
    found.add(path + " was " + show(saved) + " and is now " + show(now));
  }

  private static Setting child(Setting parent, String key, boolean names) {
    return names ? parent.entries().getOrDefault(key, Setting.ofFlag(key, null)) : parent.get(key);
  }

  private static Set<String> keys(Setting one, Setting other, boolean names) {
    return Stream.concat(one.entries().keySet().stream(), other.entries().keySet().stream())
        .map(key -> names ? key : key.toLowerCase(Locale.ROOT))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static String show(Setting setting) {
    if (!setting.isPresent()) {
      return "absent";
    }
    if (setting.isList()) {
      return setting.items().stream().map(ConfigDiff::show).toList().toString();
    }
    return setting.isMap() ? "{...}" : setting.is("") ? "empty" : setting.text();
  }
}

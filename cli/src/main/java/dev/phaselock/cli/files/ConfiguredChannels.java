package dev.phaselock.cli.files;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Finds the channels that a valid configuration names, in whichever section. */
final class ConfiguredChannels {
  private static final Set<String> KEYS =
      Set.of("channel", "channels", "reference", "leads", "pair", "pairs", "regions");

  private ConfiguredChannels() {}

  /** Beside the channels there may be other words, such as {@code all}. */
  static List<String> in(Yaml configuration) {
    List<String> names = new ArrayList<>();
    collect(configuration.root(), false, names);
    return names;
  }

  private static void collect(Setting setting, boolean naming, List<String> names) {
    if (setting.isMap()) {
      setting
          .entries()
          .forEach(
              (key, value) -> {
                // A lead maps its channels to their weights.
                if (naming && !value.isMap() && !value.isList()) {
                  names.add(key);
                }
                collect(value, naming || KEYS.contains(key.toLowerCase(Locale.ROOT)), names);
              });
    } else if (setting.isList() && !setting.isEmptyList()) {
      setting.items().forEach(item -> collect(item, naming, names));
    } else if (naming && !setting.isList() && !setting.is("")) {
      names.add(setting.text());
    }
  }
}

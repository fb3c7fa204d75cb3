package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A {@code channel} key. Without it, each channel is watched on its own. */
record WatchedChannels(Optional<LeadSettings.Name> only) {
  static WatchedChannels parse(Setting item, Function<Setting, LeadSettings.Name> name) {
    return new WatchedChannels(
        Optional.of(item.get("channel")).filter(Setting::isPresent).map(name));
  }

  /** Such as {@code " at Oz"}, or nothing. */
  String text() {
    return only.map(name -> " at " + name.text()).orElse("");
  }

  /** Their places among the names. Throws {@code UnsuitableException} if the one is not there. */
  int[] among(List<String> names, String recording) {
    if (only.isEmpty()) {
      return IntStream.range(0, names.size()).toArray();
    }
    int index = Layout.indexOf(only.get(), names);
    if (index == Layout.ABSENT) {
      throw Layout.lacking(only.get(), recording, names);
    }
    return new int[] {index};
  }
}

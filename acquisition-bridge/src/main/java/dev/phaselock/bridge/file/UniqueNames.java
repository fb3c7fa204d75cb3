package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.ForeignText;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gives each signal a printable name of its own. */
final class UniqueNames {
  private UniqueNames() {}

  /** Repeated names are numbered from 0, as MNE numbers them. */
  static List<String> of(Input input, List<Signal> signals) {
    List<String> unique = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    for (Signal signal : signals) {
      String plain = ForeignText.withoutControls(signal.name()).strip();
      String name = ForeignText.shortened(plain, Limits.MAX_NAME_CHARS - 10).strip();
      unique.add(name.isEmpty() ? Signal.defaultName(unique.size()) : name);
      uses.merge(unique.get(unique.size() - 1), 1, Integer::sum);
    }
    Set<String> taken = new HashSet<>(unique);
    for (int i = 0; i < unique.size(); i++) {
      String name = unique.get(i);
      if (uses.getOrDefault(name, 1) > 1) {
        int number = 0;
        while (!taken.add(name + "-" + number)) {
          number++;
        }
        unique.set(i, name + "-" + number);
        input.warn("several channels are named " + name + ", so they are numbered");
      }
    }
    return unique;
  }
}

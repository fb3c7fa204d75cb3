package dev.phaselock.jobs.epochs;

import dev.phaselock.bridge.text.Setting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The {@code markers} key: under which labels each marker's trial counts. */
final class EpochLabels {
  /** The texts of each label, or none for every text. Without any label, each text is its own. */
  private final Map<String, List<String>> texts = new LinkedHashMap<>();

  EpochLabels(Setting markers) {
    if (markers.isMap()) {
      markers
          .entries()
          .forEach((label, list) -> texts.put(label, list.is("all") ? List.of() : texts(list)));
    } else if (markers.isPresent() && !markers.is("all")) {
      texts(markers).forEach(text -> texts.put(text, List.of(text)));
    }
  }

  private static List<String> texts(Setting list) {
    return list.items().stream().map(Setting::text).toList();
  }

  /** Empty if the recording's markers decide. */
  List<String> named() {
    return List.copyOf(texts.keySet());
  }

  List<String> wantedTexts() {
    return texts.values().stream().flatMap(List::stream).distinct().toList();
  }

  List<String> of(String text) {
    if (texts.isEmpty()) {
      return List.of(text);
    }
    List<String> labels = new ArrayList<>();
    texts.forEach(
        (label, listed) -> {
          if (listed.isEmpty() || listed.contains(text)) {
            labels.add(label);
          }
        });
    return labels;
  }
}

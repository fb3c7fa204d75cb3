package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import java.util.List;
import java.util.function.Function;

/** Reads the keys by which an alert refers to something in another section. */
final class Choices {
  private Choices() {}

  /** The one of this name. The key may be absent where there is only one. */
  static <T> T named(Setting given, List<T> all, Function<T, String> name, String list) {
    return all.stream()
        .filter(each -> given.isPresent() ? given.is(name.apply(each)) : all.size() == 1)
        .findFirst()
        .orElseThrow(
            () ->
                given.error(
                    "must name one of %s: %s"
                        .formatted(list, String.join(", ", all.stream().map(name).toList()))));
  }

  /** Refuses any other measure of a feature that has only its amplitude to offer. */
  static void requireAmplitude(Setting measure) {
    if (measure.isPresent() && !measure.is("amplitude") && !measure.is("amplitude_uv")) {
      throw measure.error("is '" + measure.text() + "'; this feature has only amplitude");
    }
  }
}

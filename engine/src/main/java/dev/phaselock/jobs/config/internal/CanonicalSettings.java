package dev.phaselock.jobs.config.internal;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;

/**
 * Spells settings so that the same meaning gives the same text. Saved state holds digests of that
 * text, so the spelling of a released setting must never change.
 */
public final class CanonicalSettings {
  /** Under these keys stand names, so that 01 is not 1, nor oz Oz. */
  private static final Set<String> NAMES =
      Set.of(
          "bad",
          "band",
          "channels",
          "code",
          "id",
          "leads",
          "markers",
          "name",
          "pairs",
          "regions",
          "subjects");

  private static final List<Function<Setting, Object>> MEANINGS =
      List.of(
          Setting::number,
          setting -> (double) setting.signedDuration().toNanos() / 1e9,
          Setting::flag);

  private CanonicalSettings() {}

  public static boolean holdsNames(String key) {
    return NAMES.contains(key);
  }

  /** With {@code names}, keys and values count as they are typed. */
  public static String of(Setting setting, boolean names) {
    if (!setting.isPresent()) {
      return "absent";
    }
    if (setting.isEmptyList()) {
      return "[]";
    }
    if (setting.isList()) {
      List<String> items = setting.items().stream().map(item -> of(item, names)).toList();
      return items.size() == 1 ? items.get(0) : items.toString();
    }
    if (setting.isMap() || setting.is("")) {
      Map<String, String> entries = new TreeMap<>();
      setting
          .entries()
          .forEach(
              (typed, value) -> {
                String key = names ? typed : typed.toLowerCase(Locale.ROOT);
                entries.put(key, of(value, names || holdsNames(key)));
              });
      return entries.toString();
    }
    return '"' + (names ? setting.text() : meaning(setting)) + '"';
  }

  public static long digest(String canonical) {
    UUID hash = UUID.nameUUIDFromBytes(canonical.getBytes(StandardCharsets.UTF_8));
    return hash.getMostSignificantBits() ^ hash.getLeastSignificantBits();
  }

  /** A number is spelled by its bits, since its decimal digits differ between versions of Java. */
  private static String meaning(Setting scalar) {
    for (Function<Setting, Object> meaning : MEANINGS) {
      try {
        Object value = meaning.apply(scalar);
        return value instanceof Double number ? Double.toHexString(number) : value.toString();
      } catch (SettingsException | ArithmeticException otherKind) {
        // The next meaning may fit.
      }
    }
    return scalar.text().toLowerCase(Locale.ROOT);
  }
}

package dev.phaselock.bridge.file.brainvision;

import dev.phaselock.bridge.file.FileNames;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Cells;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.Lines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The keys of a header or a marker file, in any letter case. No two sections that are read share
 * one.
 */
final class Sections {
  private static final int MAX_BYTES = 16 << 20;

  private final Input input;
  private final String name;
  private boolean found;
  private final Map<String, String> values = new LinkedHashMap<>();

  /** Reads the sections whose names, in lower case, match the pattern. */
  Sections(Input input, Path file, String pattern) throws IOException {
    this.input = input;
    name = FileNames.name(file);
    if (input.bytes(file).size() > MAX_BYTES) {
      throw input.error(
          name + " is larger than the limit of " + MAX_BYTES + " bytes; split the recording");
    }
    Lines lines = new Lines(input.bytes(file).stream(0));
    boolean wanted = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      String text = Cells.trimmed(line).replace('\u00a0', ' ');
      int equals = text.indexOf('=');
      if (text.startsWith("[")) {
        wanted = text.toLowerCase(Locale.ROOT).matches("\\[(" + pattern + ") infos].*");
        found |= wanted;
      } else if (wanted && equals > 0 && !text.startsWith(";")) {
        String key = Cells.trimmed(text.substring(0, equals)).toLowerCase(Locale.ROOT);
        // Markers that were added by hand often repeat a number.
        values.put(
            key.startsWith("mk") ? key + " " + lines.number() : key,
            Cells.split(text.substring(equals + 1), '\n').get(0));
      }
    }
  }

  boolean isEmpty() {
    return !found;
  }

  Collection<String> values() {
    return values.values();
  }

  String text(String key, String fallback) {
    return values.getOrDefault(key.toLowerCase(Locale.ROOT), fallback);
  }

  /** Whether the value is {@code yes} rather than {@code no}, which stands for a missing one. */
  boolean is(String key, String yes, String no) {
    String value = text(key, "");
    if (!value.isEmpty() && !value.equalsIgnoreCase(yes) && !value.equalsIgnoreCase(no)) {
      throw input.error("its %s is '%s'; write '%s' or '%s'".formatted(key, value, no, yes));
    }
    return value.equalsIgnoreCase(yes);
  }

  String text(String key) {
    String text = text(key, "");
    if (text.isEmpty()) {
      throw input.error(name + " has no " + key + "; add that line, or export the recording again");
    }
    return text;
  }

  double number(String key) {
    return number(key, text(key));
  }

  /** A count that may be absent, and is then 0. */
  long count(String key) {
    return (long) Math.max(0, Math.min(1e15, number(key, text(key, "0"))));
  }

  double number(String what, String text) {
    double value = Decimals.parse(text.replace(',', '.'));
    if (!Double.isFinite(value)) {
      throw input.error("%s: %s is '%s'; write a number there".formatted(name, what, text));
    }
    return value;
  }

  /** A field of a list, in which a comma is written as \1. */
  static String field(String[] fields, int index) {
    return index < fields.length ? Cells.trimmed(fields[index]).replace("\\1", ",") : "";
  }
}

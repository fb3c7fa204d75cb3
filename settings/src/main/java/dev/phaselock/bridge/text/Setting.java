package dev.phaselock.bridge.text;

import dev.phaselock.bridge.SettingsException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One value of a YAML file, present or not, that knows its line. Every accessor refuses a value of
 * the wrong kind with a {@link SettingsException}. Keys and keywords match in any letter case, and
 * scalars are never coerced, so a channel named {@code NO} or a target {@code 01} stays as typed.
 */
public final class Setting {

  private final String file;
  private final String path;
  private final int line;
  private final @Nullable Node node;

  private Setting(String file, String path, int line, @Nullable Node node) {
    this.file = file;
    this.path = path;
    this.line = line;
    this.node = node;
  }

  static Setting root(String file, @Nullable Node node) {
    return new Setting(file, "", 1, node);
  }

  /** The value of a flag such as {@code --retention}, to be read by the same rules as a file's. */
  public static Setting ofFlag(String flag, @Nullable String value) {
    Node node =
        value == null ? null : new ScalarNode(Tag.STR, value, null, null, ScalarStyle.PLAIN);
    return new Setting("", flag, 0, node);
  }

  public boolean isPresent() {
    return node != null;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public boolean isEmptyList() {
    return node instanceof SequenceNode list && list.getValue().isEmpty();
  }

  public boolean isMap() {
    return node instanceof MappingNode;
  }

  /** Whether the value is this keyword. */
  public boolean is(String keyword) {
    return node instanceof ScalarNode scalar && scalar.getValue().strip().equalsIgnoreCase(keyword);
  }

  /** Such as {@code lab.yaml:7}. */
  public String place() {
    return file + ":" + line;
  }

  /** An error that reads {@code lab.yaml:7: phase.window} and then {@code complaint}. */
  public SettingsException error(String complaint) {
    String where = file.isEmpty() ? "" : place() + ": ";
    return new SettingsException(where + (path.isEmpty() ? "the file" : path) + " " + complaint);
  }

  /** The value as {@code read} gives it, or {@code fallback} if it is absent. */
  public <T> T or(T fallback, Function<Setting, T> read) {
    return isPresent() ? read.apply(this) : fallback;
  }

  /** Refuses any other key, and names the nearest valid one. */
  public Setting allowing(String... keys) {
    List<String> valid = List.of(keys);
    entries()
        .forEach(
            (key, value) -> {
              if (valid.stream().noneMatch(key::equalsIgnoreCase)) {
                throw new SettingsException(
                    "%s: unknown key '%s'; did you mean '%s'? Valid here: %s"
                        .formatted(
                            value.place(),
                            value.path,
                            Spelling.nearest(key, valid),
                            String.join(", ", valid)));
              }
            });
    return this;
  }

  /** The value under a key, which may be absent. */
  public Setting get(String key) {
    List<Setting> found = new ArrayList<>();
    entries()
        .forEach(
            (name, value) -> {
              if (name.equalsIgnoreCase(key)) {
                found.add(value);
              }
            });
    if (found.size() > 1) {
      throw found.get(1).error("is given twice; keep one");
    }
    return found.isEmpty() ? new Setting(file, child(key), line, null) : found.get(0);
  }

  /** The keys as typed, in order, with their values. An absent or empty value has none. */
  public Map<String, Setting> entries() {
    Map<String, Setting> entries = new LinkedHashMap<>();
    if (node == null || is("")) {
      return entries;
    }
    if (!(node instanceof MappingNode map)) {
      throw error("must hold keys with values, written as 'key: value'");
    }
    for (NodeTuple tuple : map.getValue()) {
      int keyLine = lineOf(tuple.getKeyNode());
      String key = new Setting(file, path, keyLine, tuple.getKeyNode()).text();
      Setting value = new Setting(file, child(key), keyLine, tuple.getValueNode());
      if (entries.put(key, value) != null) {
        throw value.error("is given twice; keep one");
      }
    }
    return entries;
  }

  /**
   * This map with the keys of another one of the same file in place of its own. Each value keeps
   * its line.
   *
   * @param dropped keys that the result is to lack, in lower case
   */
  public Setting overlaid(Setting other, Set<String> dropped) {
    Map<String, NodeTuple> merged = new LinkedHashMap<>();
    for (Setting each : List.of(this, other)) {
      for (NodeTuple tuple :
          each.node instanceof MappingNode map ? map.getValue() : List.<NodeTuple>of()) {
        merged.put(
            new Setting(file, path, line, tuple.getKeyNode()).text().toLowerCase(Locale.ROOT),
            tuple);
      }
    }
    merged.keySet().removeAll(dropped);
    return new Setting(
        file, path, line, new MappingNode(Tag.MAP, List.copyOf(merged.values()), FlowStyle.AUTO));
  }

  /** The items of a list that is not empty. A lone value is a list of one. */
  public List<Setting> items() {
    if (!(require() instanceof SequenceNode list)) {
      return List.of(this);
    }
    if (list.getValue().isEmpty()) {
      throw error("is an empty list; give at least one item");
    }
    if (Quantities.mayHoldDecimalComma(list.getValue())) {
      throw error(
          "has a comma between digits; write decimals with a point, and a space after each comma of a list");
    }
    return list.getValue().stream()
        .map(item -> new Setting(file, path, lineOf(item), item))
        .toList();
  }

  public String text() {
    if (!(require() instanceof ScalarNode scalar)) {
      throw error("must be a single value");
    }
    if (scalar.getValue().isBlank()) {
      throw error("has no value; give one");
    }
    return scalar.getValue().strip();
  }

  /** A decimal number, or a fraction such as 120/11. */
  public double number() {
    return Quantities.number(this);
  }

  public double positive() {
    double value = number();
    if (value <= 0) {
      throw error("is " + text() + "; it must be above 0");
    }
    return value;
  }

  public int integer(int least, int most) {
    double value = number();
    if (value != Math.rint(value) || value < least || value > most) {
      throw error("is " + text() + "; give a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  public boolean flag() {
    return switch (lowerCase()) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error("is '" + text() + "'; give true or false");
    };
  }

  /** A duration of either sign, with its unit. */
  public Duration signedDuration() {
    return Quantities.duration(this);
  }

  /** A duration of zero or more. */
  public Duration duration() {
    Duration value = signedDuration();
    if (value.isNegative()) {
      throw error("is " + text() + "; it must not be negative");
    }
    return value;
  }

  /** A duration above zero, and no longer than {@code longest}. */
  public Duration durationUpTo(Duration longest) {
    Duration value = duration();
    if (value.isZero() || value.compareTo(longest) > 0) {
      throw error(
          "is " + text() + "; it must be above 0s and at most " + longest.toSeconds() + "s");
    }
    return value;
  }

  /** The constant whose name, in lower case and with hyphens, is the value. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    E[] constants = type.getEnumConstants();
    List<String> words =
        Arrays.stream(constants)
            .map(each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    int index = words.indexOf(lowerCase());
    if (index < 0) {
      throw error("is '" + text() + "'; choose from " + String.join(", ", words));
    }
    return constants[index];
  }

  /** The text in lower case, with plain spaces and minus signs. */
  String lowerCase() {
    return text().toLowerCase(Locale.ROOT).replace('\u00a0', ' ').replace('\u2212', '-');
  }

  private Node require() {
    if (node == null) {
      throw error("is missing; add it");
    }
    return node;
  }

  private String child(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  private static int lineOf(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}

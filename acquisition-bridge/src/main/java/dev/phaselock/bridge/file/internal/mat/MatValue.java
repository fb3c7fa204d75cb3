package dev.phaselock.bridge.file.internal.mat;

import dev.phaselock.bridge.file.internal.StoredArray;
import java.util.List;
import java.util.Map;

/** What is kept of a MATLAB array. A cell array stands for its first cell. */
public sealed interface MatValue {
  static MatValue empty() {
    return new Text("");
  }

  record Text(String text) implements MatValue {}

  /** Real numbers. Only the first is loaded, and only from a short array. */
  record Numbers(double first, StoredArray array) implements MatValue {}

  /** Complex numbers, whose real part alone would pass for a signal. */
  record Complex() implements MatValue {}

  record Structs(List<Map<String, MatValue>> elements) implements MatValue {}

  /** A struct's field, or an empty value. */
  static MatValue get(Map<String, MatValue> struct, String field) {
    return struct.getOrDefault(field, empty());
  }

  default double asNumber() {
    return this instanceof Numbers numbers ? numbers.first : Double.NaN;
  }

  default String asText() {
    if (this instanceof Numbers numbers) {
      double value = numbers.first;
      return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }
    return this instanceof Text text ? text.text : "";
  }

  default List<Map<String, MatValue>> asStructs() {
    return this instanceof Structs structs ? structs.elements : List.of();
  }
}

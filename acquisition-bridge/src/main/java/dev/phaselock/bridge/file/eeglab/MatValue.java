package dev.phaselock.bridge.file.eeglab;

import dev.phaselock.bridge.file.NumberType;
import java.util.List;
import java.util.Map;

/** What is kept of a MATLAB array. */
sealed interface MatValue {
  static MatValue empty() {
    return new Text("");
  }

  record Text(String text) implements MatValue {}

  /**
   * A numeric array. Only its first value is loaded.
   *
   * @param variable where the top-level variable that holds it starts in the file
   * @param offset where its values start in that variable, once inflated
   */
  record NumberArray(double first, long count, NumberType type, long variable, long offset)
      implements MatValue {}

  record Structs(List<Map<String, MatValue>> elements) implements MatValue {}

  default double asNumber() {
    return this instanceof NumberArray numbers ? numbers.first : Double.NaN;
  }

  default String asText() {
    if (this instanceof NumberArray numbers) {
      double value = numbers.first;
      return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }
    return this instanceof Text text ? text.text : "";
  }

  default List<Map<String, MatValue>> asStructs() {
    return this instanceof Structs structs ? structs.elements : List.of();
  }
}

package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Map;
import java.util.TreeMap;

/** How often each target was chosen when each was expected. */
public final class Confusion {
  private static final int MAX_TARGETS = 200;

  private final Map<String, Map<String, Long>> counts = new TreeMap<>();

  public void add(String expected, String target, long count) {
    if (counts.size() < MAX_TARGETS || counts.containsKey(expected)) {
      Map<String, Long> row = counts.computeIfAbsent(expected, unused -> new TreeMap<>());
      if (row.size() < MAX_TARGETS || row.containsKey(target)) {
        row.merge(target, count, Long::sum);
      }
    }
  }

  /** The cells above 0, each as {@code [expected, target, count]}. */
  public ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    counts.forEach(
        (expected, row) ->
            row.forEach((target, count) -> json.addArray().add(expected).add(target).add(count)));
    return json;
  }
}

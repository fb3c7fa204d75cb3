package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Means of named values for pairs of channels or regions. Only the pairs that occur take room: each
 * is listed as its row times {@code MAX_SIDE} plus its column.
 */
public final class PairGrid {
  private static final int MAX_SIDE = 128;

  private final boolean symmetric;
  private final Map<String, Integer> rows = new LinkedHashMap<>();
  private final Map<String, Integer> columns;
  private final Map<Integer, Integer> pairs = new LinkedHashMap<>();
  private final Map<String, Means> values = new LinkedHashMap<>();
  private boolean cut;

  /** Within one person the grid is symmetric. Between two, its rows are a's and its columns b's. */
  public PairGrid(boolean symmetric) {
    this.symmetric = symmetric;
    columns = symmetric ? rows : new LinkedHashMap<>();
  }

  /** The pair's number for {@link #add}, or -1 if the grid is full. */
  public int pair(String a, String b) {
    int row = indexOf(a, rows);
    int column = indexOf(b, columns);
    if (row < 0 || column < 0) {
      cut = true;
      return -1;
    }
    boolean swapped = symmetric && row > column;
    int place = swapped ? column * MAX_SIDE + row : row * MAX_SIDE + column;
    return pairs.computeIfAbsent(place, unused -> pairs.size());
  }

  /** NaN counts for nothing. */
  public void add(int pair, String name, double value) {
    if (pair >= 0 && !Double.isNaN(value)) {
      values.computeIfAbsent(name, unused -> new Means(0)).add(pair, value);
    }
  }

  public int pairCount() {
    return pairs.size();
  }

  /** How many numbers its JSON holds. */
  public int size() {
    return pairs.size() * (values.size() + 1);
  }

  public ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("symmetric", symmetric).put("cut", cut).put("pairs", pairs.size());
    rows.keySet().stream().map(Texts::channel).forEach(json.putArray("rows")::add);
    columns.keySet().stream().map(Texts::channel).forEach(json.putArray("columns")::add);
    float[] places = new float[pairs.size()];
    pairs.forEach((place, pair) -> places[pair] = place);
    json.set("places", Packed.of(places));
    ObjectNode packed = json.putObject("values");
    values.forEach((name, means) -> packed.set(name, Packed.of(means.values(pairs.size()))));
    return json;
  }

  private static int indexOf(String name, Map<String, Integer> side) {
    if (side.size() < MAX_SIDE) {
      side.putIfAbsent(name, side.size());
    }
    return side.getOrDefault(name, -1);
  }
}

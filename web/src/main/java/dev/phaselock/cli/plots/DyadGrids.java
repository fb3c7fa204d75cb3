package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** For the first pairs of a group's members, each channel of one against each of the other. */
final class DyadGrids {
  /** All pairs of five members. */
  private static final int MAX_DYADS = 10;

  private static final int MAX_VALUES = 100_000;

  private final Map<List<String>, PairGrid> grids = new LinkedHashMap<>();

  /** Adds the rows whose cell is not -1. */
  void add(Frame frame, int[] cells) {
    List<String> measures = Plot.LOCKING.stream().filter(frame.measures::contains).toList();
    List<float[]> columns = measures.stream().map(frame::column).toList();
    float[] above = frame.aboveChance();
    for (int row = 0; row < frame.size; row++) {
      List<String> members = List.of(frame.first[row], frame.second[row]);
      if (cells[row] >= 0 && (grids.size() < MAX_DYADS || grids.containsKey(members))) {
        PairGrid grid = grids.computeIfAbsent(members, unused -> new PairGrid(false));
        int pair = grid.pair(frame.firstChannel[row], frame.secondChannel[row]);
        for (int m = 0; m < measures.size(); m++) {
          grid.add(pair, measures.get(m), columns.get(m)[row]);
        }
        grid.add(pair, "above", above[row]);
      }
    }
  }

  /** A single pair of channels needs no grid. */
  ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    int values = 0;
    for (Map.Entry<List<String>, PairGrid> each : grids.entrySet()) {
      if (each.getValue().pairCount() > 1 && values < MAX_VALUES) {
        values += each.getValue().size();
        json.add(
            each.getValue()
                .json()
                .put("a", Texts.clipped(each.getKey().get(0)))
                .put("b", Texts.clipped(each.getKey().get(1))));
      }
    }
    return json;
  }
}

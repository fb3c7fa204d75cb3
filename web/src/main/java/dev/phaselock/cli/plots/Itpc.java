package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The latest inter-trial phase coherence of each marker text, frequency and channel. */
public final class Itpc implements Consumer<Row> {
  private static final int MAX_CELLS = 2048;

  private final Map<List<Object>, ArrayNode> cells = new LinkedHashMap<>();

  @Override
  public void accept(Row row) {
    String label = Texts.clipped(row.text("label"));
    String channel = Texts.channel(row.text("channel"));
    double hz = row.number("frequency_hz");
    List<Object> key = List.of(label, hz, channel);
    if (cells.size() < MAX_CELLS || cells.containsKey(key)) {
      ArrayNode cell = JsonNodeFactory.instance.arrayNode().add(label).add(hz).add(channel);
      for (String column : List.of("trials", "itpc", "chance_itpc", "phase_deg")) {
        cell.add((float) row.number(column));
      }
      cells.put(key, cell);
    }
  }

  /** Each as {@code [label, hz, channel, trials, itpc, chance, degrees]}. */
  public ArrayNode json() {
    return JsonNodeFactory.instance.arrayNode().addAll(cells.values());
  }
}

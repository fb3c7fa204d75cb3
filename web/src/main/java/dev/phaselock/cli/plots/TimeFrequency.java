package dev.phaselock.cli.plots;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** One subject's results across trials, over frequency and latency, for each label and site. */
public final class TimeFrequency implements Consumer<Row> {
  private static final int MAX_LABELS = 12;
  private static final int MAX_SITES = 128;
  private static final int MAX_CELLS = 1 << 13;

  /** What a site is, and which columns are drawn for it. */
  public enum Kind {
    CHANNELS,
    PAIRS;

    List<String> measures() {
      return this == CHANNELS
          ? List.of("itpc", "chance_itpc", "amplitude_uv", "trials")
          : List.of("plv", "chance_plv", "ppc", "wpli_debiased", "trials");
    }

    String siteOf(Row row) {
      return this == CHANNELS
          ? Texts.channel(row.text("channel"))
          : Texts.channel(row.text("channel_a")) + " – " + Texts.channel(row.text("channel_b"));
    }
  }

  private record Cell(double frequencyHz, double latencyS) {}

  private final Kind kind;
  private final List<String> measures;
  private final Map<Cell, Integer> cells = new HashMap<>();
  private final Map<String, Integer> sites = new LinkedHashMap<>();

  /** By label and then by site, one set of cells for each measure. Site -1 is the mean of all. */
  private final Map<String, Map<Integer, Means[]>> maps = new TreeMap<>();

  private boolean cut;

  public TimeFrequency(Kind kind) {
    this.kind = kind;
    measures = kind.measures();
  }

  @Override
  public void accept(Row row) {
    String label = Texts.clipped(row.text("label"));
    Cell place = new Cell(row.number("frequency_hz"), row.number("latency_s"));
    if ((maps.size() == MAX_LABELS && !maps.containsKey(label))
        || (cells.size() == MAX_CELLS && !cells.containsKey(place))) {
      cut = true;
      return;
    }
    int cell = cells.computeIfAbsent(place, unused -> cells.size());
    String site = kind.siteOf(row);
    if (sites.size() < MAX_SITES) {
      sites.putIfAbsent(site, sites.size());
    }
    Map<Integer, Means[]> bySite = maps.computeIfAbsent(label, unused -> new HashMap<>());
    Means[] all = bySite.computeIfAbsent(-1, unused -> emptyMap());
    Means[] own =
        sites.containsKey(site)
            ? bySite.computeIfAbsent(sites.get(site), unused -> emptyMap())
            : null;
    cut |= own == null;
    for (int m = 0; m < all.length; m++) {
      double value = Columns.optional(row, measures.get(m));
      all[m].add(cell, value);
      if (own != null) {
        own[m].add(cell, value);
      }
    }
  }

  /** How many numbers it holds. */
  public long size() {
    return valuesPerSite() * (sites.size() + 1);
  }

  /** The mean of all sites, and then as many of the first sites as this many numbers allow. */
  public ObjectNode json(long mostValues) {
    double[] frequenciesHz = axis(Cell::frequencyHz);
    double[] latenciesS = axis(Cell::latencyS);
    int[] order = new int[frequenciesHz.length * latenciesS.length];
    Arrays.setAll(
        order,
        i ->
            cells.getOrDefault(
                new Cell(frequenciesHz[i / latenciesS.length], latenciesS[i % latenciesS.length]),
                cells.size()));
    int shown = (int) Math.min(sites.size(), Math.max(1, mostValues / valuesPerSite()));
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("cut", cut || shown < sites.size());
    Arrays.stream(frequenciesHz).forEach(json.putArray("frequenciesHz")::add);
    Arrays.stream(latenciesS).forEach(json.putArray("latenciesS")::add);
    sites.keySet().stream().limit(shown).forEach(json.putArray("sites")::add);
    ArrayNode labels = json.putArray("labels");
    maps.forEach(
        (label, bySite) -> {
          ArrayNode list = labels.addObject().put("label", label).putArray("maps");
          for (int site = -1; site < shown; site++) {
            pack(bySite.getOrDefault(site, emptyMap()), order, list.addObject());
          }
        });
    return json;
  }

  private void pack(Means[] map, int[] order, ObjectNode json) {
    for (int m = 0; m < map.length; m++) {
      float[] means = map[m].values(cells.size() + 1);
      float[] sorted = new float[order.length];
      for (int i = 0; i < order.length; i++) {
        sorted[i] = means[order[i]];
      }
      json.set(measures.get(m), Packed.of(sorted));
    }
  }

  private double[] axis(ToDoubleFunction<Cell> coordinate) {
    return cells.keySet().stream().mapToDouble(coordinate).distinct().sorted().toArray();
  }

  private long valuesPerSite() {
    return Math.max(1, (long) cells.size() * maps.size() * measures.size());
  }

  private Means[] emptyMap() {
    return measures.stream().map(unused -> new Means(0)).toArray(Means[]::new);
  }
}

package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.phaselock.cli.plots.PairGrid;
import dev.phaselock.cli.plots.Texts;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Each pair's mean over all recordings of a condition, for one way of telling conditions apart. A
 * way that makes too many, as start times do, is given up.
 */
final class Conditions {
  private static final int MAX_CONDITIONS = 12;
  private static final int MAX_GRIDS = 400;
  private static final long MAX_VALUES = 700_000;

  private record Key(String condition, String band, boolean regions) {}

  private final Function<SummaryRow.Family, String> part;
  private final Set<String> names = new HashSet<>();
  private final Map<Key, PairGrid> grids = new LinkedHashMap<>();

  /** A condition is a label, together with this part of a recording's description. */
  Conditions(Function<SummaryRow.Family, String> part) {
    this.part = part;
  }

  /** Pseudo-pairs are a control, and so never pooled with real ones. */
  String nameOf(SummaryRow.Family family) {
    return Texts.clipped(
        Stream.of(part.apply(family), family.label(), family.unit().pseudo() ? "pseudo-pairs" : "")
            .filter(each -> !each.isEmpty())
            .collect(Collectors.joining(", ")));
  }

  /** The grid to which the family's pairs are to be added. */
  Optional<PairGrid> gridOf(SummaryRow.Family family) {
    if (names.size() <= MAX_CONDITIONS) {
      names.add(nameOf(family));
    }
    Key key = new Key(nameOf(family), family.band(), family.regions());
    if (names.size() > MAX_CONDITIONS) {
      grids.clear();
    } else if (grids.size() < MAX_GRIDS) {
      grids.computeIfAbsent(key, unused -> new PairGrid(family.unit().members().isEmpty()));
    }
    return Optional.ofNullable(grids.get(key));
  }

  /** Whether there is something to compare, and not too much. */
  boolean areShown() {
    return names.size() > 1 && names.size() <= MAX_CONDITIONS;
  }

  int count() {
    return names.size();
  }

  /** A band has all of its grids or none. */
  ArrayNode json() {
    Map<String, Long> valuesByBand = new LinkedHashMap<>();
    grids.forEach((key, grid) -> valuesByBand.merge(key.band(), (long) grid.size(), Long::sum));
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    long values = 0;
    for (Map.Entry<String, Long> band : valuesByBand.entrySet()) {
      if (values < MAX_VALUES) {
        values += band.getValue();
        grids.forEach(
            (key, grid) -> {
              if (key.band().equals(band.getKey())) {
                json.add(
                    grid.json()
                        .put("condition", key.condition())
                        .put("band", Texts.clipped(key.band()))
                        .put("regions", key.regions()));
              }
            });
      }
    }
    return json;
  }
}

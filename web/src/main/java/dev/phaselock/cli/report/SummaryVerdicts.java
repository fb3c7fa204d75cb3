package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.plots.PairGrid;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.cli.report.SummaryRow.Family;
import dev.phaselock.cli.report.SummaryRow.Measure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one of the summary tables says: a verdict on each recording, the grids of the first few, and
 * each condition's means. These are the report's only tests of a whole recording.
 */
final class SummaryVerdicts {
  /** A verdict for each measure counts once. */
  private static final int MAX_VERDICTS = 40_000;

  private static final int MAX_GRIDS = 1000;
  private static final long MAX_GRID_VALUES = 700_000;

  private final int detail;
  private final Map<Family, Verdict> verdicts = new LinkedHashMap<>();
  private final Map<Family, PairGrid> grids = new HashMap<>();
  private final Set<SummaryRow.Unit> detailed = new HashSet<>();
  private final Conditions byRun = new Conditions(family -> family.unit().run());
  private final Conditions byLabel = new Conditions(family -> "");
  private @Nullable SummaryRow reader;
  private boolean cut;

  // Where the rows of the latest family go. Mostly the next row is of the same.
  private @Nullable Family latest;
  private @Nullable Verdict verdict;
  private final List<PairGrid> targets = new ArrayList<>();

  /** Gives grids of their own to this many recordings or dyads. */
  SummaryVerdicts(ReportFolder root, String file, int detail) {
    this.detail = detail;
    root.readCsv(file, this::add);
  }

  /** Empty without rows. */
  Optional<ObjectNode> json() {
    if (verdicts.isEmpty()) {
      return Optional.empty();
    }
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("cut", cut);
    Map<String, Conditions> ways = new LinkedHashMap<>();
    if (byRun.areShown() && byRun.count() > byLabel.count()) {
      ways.put("recordings", byRun);
    }
    if (byLabel.areShown()) {
      ways.put("labels", byLabel);
    }
    ObjectNode conditions = json.putObject("conditions");
    ways.forEach((name, way) -> conditions.set(name, way.json()));
    ArrayNode list = json.putArray("verdicts");
    long values = 0;
    for (Map.Entry<Family, Verdict> each : verdicts.entrySet()) {
      Family family = each.getKey();
      ObjectNode line = describe(family, each.getValue().json());
      ways.forEach((name, way) -> line.withObject("/condition").put(name, way.nameOf(family)));
      PairGrid grid = grids.get(family);
      if (grid != null && values < MAX_GRID_VALUES) {
        values += grid.size();
        line.set("grid", grid.json());
      }
      list.add(line);
    }
    return Optional.of(json);
  }

  private static ObjectNode describe(Family family, ObjectNode json) {
    SummaryRow.Unit unit = family.unit();
    json.put("subject", Texts.clipped(unit.owner()));
    json.put("recording", Texts.clipped(unit.recording()));
    json.put("label", Texts.clipped(family.label())).put("band", Texts.clipped(family.band()));
    json.put("regions", family.regions());
    if (!unit.members().isEmpty()) {
      unit.members().stream().map(Texts::clipped).forEach(json.putArray("members")::add);
      json.put("pseudo", unit.pseudo());
    }
    return json;
  }

  private void add(Row row) {
    if (reader == null) {
      reader = new SummaryRow(row);
    }
    List<Measure> measures = reader.measures();
    Family family = reader.family();
    if (!family.equals(latest)) {
      enter(family, measures);
    }
    if (verdict != null) {
      verdict.count(reader.windows());
    }
    int[] pairs = new int[targets.size()];
    for (int t = 0; t < pairs.length; t++) {
      pairs[t] = targets.get(t).pair(reader.a(), reader.b());
    }
    for (int m = 0; m < measures.size(); m++) {
      Measure measure = measures.get(m);
      double value = reader.value(measure);
      double surrogate = reader.surrogate(measure);
      double found = reader.found(measure);
      if (verdict != null) {
        verdict.add(m, value, surrogate, found);
      }
      for (int t = 0; t < pairs.length; t++) {
        targets.get(t).add(pairs[t], measure.name(), value);
        targets.get(t).add(pairs[t], measure.surrogateName(), surrogate);
        targets.get(t).add(pairs[t], measure.foundName(), found);
      }
    }
  }

  private void enter(Family family, List<Measure> measures) {
    latest = family;
    if (verdicts.size() * measures.size() < MAX_VERDICTS) {
      verdicts.computeIfAbsent(family, unused -> new Verdict(measures));
    }
    verdict = verdicts.get(family);
    cut |= verdict == null;
    if (detailed.size() < detail && !family.unit().pseudo()) {
      detailed.add(family.unit());
    }
    if (detailed.contains(family.unit()) && grids.size() < MAX_GRIDS) {
      grids.computeIfAbsent(family, unused -> new PairGrid(family.unit().members().isEmpty()));
    }
    targets.clear();
    Optional.ofNullable(grids.get(family)).ifPresent(targets::add);
    byRun.gridOf(family).ifPresent(targets::add);
    byLabel.gridOf(family).ifPresent(targets::add);
  }
}

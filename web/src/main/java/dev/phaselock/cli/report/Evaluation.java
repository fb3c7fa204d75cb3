package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.cli.plots.Columns;
import dev.phaselock.cli.plots.Confusion;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.cli.plots.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code evaluate} wrote, by method and window. */
final class Evaluation {
  private static final int MAX_VARIANTS = 200;

  /** Only a classification by PLV has this column. */
  private static final String MAJORITY = "majority_rate";

  private final Map<List<Object>, Variant> variants = new LinkedHashMap<>();

  private record Variant(ObjectNode json, Confusion confusion) {}

  Evaluation(ReportFolder root) {
    root.readCsv("evaluation.csv", this::addSubject);
    root.readCsv("confusion.csv", this::addConfusion);
  }

  ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    for (Variant variant : variants.values()) {
      json.add(variant.json().<ObjectNode>set("confusion", variant.confusion().json()));
    }
    return json;
  }

  private void addSubject(Row row) {
    if (variants.size() < MAX_VARIANTS) {
      variants.computeIfAbsent(key(row), unused -> variant(row));
    }
    Variant variant = variants.get(key(row));
    if (variant != null) {
      variant
          .json()
          .withArray("subjects")
          .addArray()
          .add(Texts.clipped(row.text("subject")))
          .add((long) row.number("trials"))
          .add((long) row.number("correct"))
          .add((float) row.number("itr_bits_min"))
          .add(row.columns().contains(MAJORITY) ? (float) row.number(MAJORITY) : 0)
          .add((float) Columns.optional(row, "mean_window_s"))
          .add((long) Columns.optional(row, "rest_trials"))
          .add((long) Columns.optional(row, "false_alarms"));
    }
  }

  private void addConfusion(Row row) {
    Variant variant = variants.get(key(row));
    if (variant != null) {
      variant
          .confusion()
          .add(
              Texts.clipped(row.text("expected")),
              Texts.clipped(row.text("target")),
              (long) row.number("count"));
    }
  }

  private static List<Object> key(Row row) {
    return List.of(row.text("method"), row.number("window_s"));
  }

  private static Variant variant(Row row) {
    return new Variant(
        JsonNodeFactory.instance
            .objectNode()
            .put("method", Texts.clipped(row.text("method")))
            .put("windowS", row.number("window_s"))
            .put("pauseS", row.number("pause_s"))
            .put("byPlv", row.columns().contains(MAJORITY)),
        new Confusion());
  }
}

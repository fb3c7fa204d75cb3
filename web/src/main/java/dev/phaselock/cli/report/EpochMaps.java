package dev.phaselock.cli.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.cli.plots.TimeFrequency;
import java.util.LinkedHashMap;
import java.util.Map;

/** The time-frequency maps of the first subjects, each pooled over all of its trials. */
final class EpochMaps {
  /** About 4 MB of the page. */
  private static final long MAX_VALUES = 1_500_000;

  /** Bounds the memory, and the time that is spent on a table of all pairs. */
  private static final long MAX_HELD_VALUES = 8_000_000;

  private static final long MAX_ROWS = 10_000_000;

  private final TimeFrequency.Kind kind;
  private final int mostSubjects;
  private final Map<String, TimeFrequency> bySubject = new LinkedHashMap<>();
  private long rows;
  private boolean more;

  /** Reads a table in which one subject follows another, as far as it is needed. */
  EpochMaps(ReportFolder root, String file, TimeFrequency.Kind kind, int mostSubjects) {
    this.kind = kind;
    this.mostSubjects = mostSubjects;
    root.readCsvWhile(file, this::add);
  }

  ArrayNode json() {
    ArrayNode json = JsonNodeFactory.instance.arrayNode();
    bySubject.forEach(
        (subject, maps) ->
            json.add(
                maps.json(MAX_VALUES / bySubject.size())
                    .put("subject", Texts.clipped(subject))
                    .put("more", more)));
    return json;
  }

  private boolean add(Row row) {
    String subject = row.text("subject");
    if (!bySubject.containsKey(subject)) {
      long held = bySubject.values().stream().mapToLong(TimeFrequency::size).sum();
      more = bySubject.size() == mostSubjects || held > MAX_HELD_VALUES || rows > MAX_ROWS;
      if (more) {
        return false;
      }
    }
    rows++;
    bySubject.computeIfAbsent(subject, unused -> new TimeFrequency(kind)).accept(row);
    return true;
  }
}

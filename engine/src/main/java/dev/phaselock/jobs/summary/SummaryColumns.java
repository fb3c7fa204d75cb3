package dev.phaselock.jobs.summary;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.jobs.output.Table.Column;
import dev.phaselock.schemas.Floats;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;

/** The columns whose fields a summary within and between subjects share. */
final class SummaryColumns {
  private final List<String> names;
  private final List<Integer> ends;
  private final List<Integer> regionPairs;
  private final List<Long> windows;
  private final List<String> measures;
  private final List<float[]> statistics;

  SummaryColumns(SpecificRecordBase summary) {
    names = field(summary, "names");
    ends = field(summary, "ends");
    regionPairs = field(summary, "region_pairs");
    windows = field(summary, "windows");
    measures = field(summary, "measures");
    statistics =
        Stream.of("mean", "surrogate", "p", "q")
            .map(name -> Floats.array(field(summary, name)))
            .toList();
  }

  @SuppressWarnings("unchecked") // Both schemas declare these fields as arrays of these types.
  private static <T> List<T> field(SpecificRecordBase summary, String name) {
    return (List<T>) summary.get(name);
  }

  int rows() {
    return windows.size();
  }

  /** A row's lead or region: end 0 is a, and end 1 is b. */
  String name(int row, int end) {
    return names.get(ends.get(2 * row + end));
  }

  static List<Column> plvColumns() {
    return Column.joined(
        Column.of(Table.Type.INTEGER, "windows"),
        Column.of(Table.Type.VALUE, "plv", "surrogate_plv", "p", "q"),
        Column.of(Table.Type.TEXT, "level"),
        Column.of(Table.Type.INTEGER, "pairs"));
  }

  void writePlv(int row, Cells cells) {
    cells.integer(windows.get(row));
    statistics.forEach(values -> cells.value(values[row]));
    cells.text(regionPairs.get(row) == 0 ? "pair" : "region");
    cells.integer(Math.max(1, regionPairs.get(row)));
  }

  List<Column> furtherColumns() {
    return measures.stream()
        .skip(1)
        .flatMap(
            name ->
                Column.of(Table.Type.VALUE, name, "surrogate_" + name, "p_" + name, "q_" + name)
                    .stream())
        .toList();
  }

  /** Ends a row. */
  void writeFurther(int row, Cells cells) {
    for (int measure = 1; measure < measures.size(); measure++) {
      for (float[] values : statistics) {
        cells.value(values[measure * rows() + row]);
      }
    }
    cells.endRow();
  }
}

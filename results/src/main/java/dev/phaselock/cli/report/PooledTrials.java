package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import dev.phaselock.jobs.output.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One subject's sums over the trials of all recordings, from the rows of an {@code epochs} table.
 */
final class PooledTrials {
  /** Each channel or pair has these counts, and then the pooling's sums. */
  private static final int ROWS = 0;

  private static final int TRIALS = 1;
  private static final int LEFT_OUT = 2;
  private static final int COUNTS = 3;

  private record Point(String subject, String label, double frequencyHz, double latencyS) {}

  private final Pooling pooling;
  private final int width;
  private final List<List<String>> leads = new ArrayList<>();
  private final Map<List<String>, Integer> places = new HashMap<>();
  private final Map<Point, double[]> points = new LinkedHashMap<>();

  PooledTrials(Pooling pooling) {
    this.pooling = pooling;
    width = COUNTS + pooling.sumCount();
  }

  static List<String> columns(Pooling pooling) {
    return Stream.of(
            List.of("subject", "label"),
            pooling.leadColumns(),
            List.of("frequency_hz", "latency_s", "trials"),
            pooling.valueColumns())
        .flatMap(List::stream)
        .toList();
  }

  void add(Row row) {
    List<String> names = pooling.leadColumns().stream().map(row::text).toList();
    // Recordings may list their channels in different orders.
    boolean reversed =
        names.size() == 2
            && !places.containsKey(names)
            && places.containsKey(List.of(names.get(1), names.get(0)));
    int at = width * placeOf(reversed ? List.of(names.get(1), names.get(0)) : names);
    Point point =
        new Point(
            row.text("subject"),
            row.text("label"),
            row.number("frequency_hz"),
            row.number("latency_s"));
    double[] values = points.get(point);
    if (values == null || values.length <= at) {
      values =
          values == null
              ? new double[width * leads.size()]
              : Arrays.copyOf(values, 2 * width * leads.size());
      points.put(point, values);
    }
    double trials = row.number("trials");
    values[at + ROWS]++;
    values[at + TRIALS] += trials;
    values[at + LEFT_OUT] += row.number("left_out");
    double[] sums = trials == 0 ? new double[0] : pooling.sums(row, trials, reversed ? -1 : 1);
    for (int i = 0; i < sums.length; i++) {
      values[at + COUNTS + i] += sums[i];
    }
  }

  private int placeOf(List<String> names) {
    return places.computeIfAbsent(
        names,
        added -> {
          leads.add(added);
          return leads.size() - 1;
        });
  }

  void write(Cells cells) {
    points.forEach(
        (point, values) -> {
          for (int at = 0; at < values.length; at += width) {
            if (values[at + ROWS] > 0) {
              cells.text(point.subject());
              cells.text(point.label());
              leads.get(at / width).forEach(cells::text);
              cells.real(point.frequencyHz());
              cells.real(point.latencyS());
              cells.integer((long) values[at + TRIALS]);
              pooling.write(
                  Arrays.copyOfRange(values, at + COUNTS, at + width),
                  (long) values[at + TRIALS],
                  (long) values[at + LEFT_OUT],
                  cells);
              cells.endRow();
            }
          }
        });
  }
}

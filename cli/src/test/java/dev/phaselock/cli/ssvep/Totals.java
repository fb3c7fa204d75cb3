package dev.phaselock.cli.ssvep;

import dev.phaselock.cli.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Sums what evaluate wrote. */
final class Totals {
  private Totals() {}

  /** The share of correct trials in a folder that evaluate wrote. */
  static double accuracy(Path folder, String method, double windowS) throws IOException {
    List<Rows.Row> rows =
        Rows.of(folder.resolve("evaluation.csv")).stream()
            .filter(row -> row.text("method").equals(method) && row.number("window_s") == windowS)
            .toList();
    return sum(rows, "correct") / sum(rows, "trials");
  }

  static double sum(List<Rows.Row> rows, String column) {
    return rows.stream().mapToDouble(row -> row.number(column)).sum();
  }
}

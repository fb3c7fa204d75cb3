package dev.phaselock.cli.ssvep;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads CSV files whose cells need no quotes. */
final class Tables {
  private Tables() {}

  static List<Map<String, String>> rows(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    String[] header = lines.get(0);
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, header.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> header[i], i -> cells[i])))
        .toList();
  }

  /** The share of correct trials in a folder that evaluate wrote. */
  static double accuracy(Path folder, String method, double windowS) throws IOException {
    List<Map<String, String>> rows =
        rows(folder.resolve("evaluation.csv")).stream()
            .filter(
                row ->
                    row.get("method").equals(method)
                        && Double.parseDouble(row.get("window_s")) == windowS)
            .toList();
    return sum(rows, "correct") / sum(rows, "trials");
  }

  static double sum(List<Map<String, String>> rows, String column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(column))).sum();
  }
}

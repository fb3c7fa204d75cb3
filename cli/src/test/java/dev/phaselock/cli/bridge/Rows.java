package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** The rows of a result file in which only the last column may hold a comma. */
public record Rows(List<String> header, List<String[]> rows) {
  public static Rows of(Path file) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<String> header = List.of(lines.get(0).split(",", -1));
    return new Rows(
        header, lines.stream().skip(1).map(line -> line.split(",", header.size())).toList());
  }

  public Rows where(String column, String value) {
    return where(column, value::equals);
  }

  /** From {@code least} to before {@code limit}. */
  public Rows between(String column, double least, double limit) {
    return where(
        column, text -> Double.parseDouble(text) >= least && Double.parseDouble(text) < limit);
  }

  private Rows where(String column, Predicate<String> test) {
    return new Rows(
        header, rows.stream().filter(row -> test.test(row[header.indexOf(column)])).toList());
  }

  public List<String> texts(String column) {
    return rows.stream().map(row -> row[header.indexOf(column)]).toList();
  }

  public DoubleStream numbers(String column) {
    assertThat(rows).as("rows for " + column).isNotEmpty();
    return texts(column).stream().mapToDouble(Double::parseDouble);
  }

  public double mean(String column) {
    return numbers(column).average().orElseThrow();
  }

  public DoubleSummaryStatistics errorsDeg(String column, double expectedDeg) {
    return numbers(column)
        .map(degrees -> Math.IEEEremainder(degrees - expectedDeg, 360))
        .summaryStatistics();
  }

  public double worstErrorDeg(String column, double expectedDeg) {
    DoubleSummaryStatistics errors = errorsDeg(column, expectedDeg);
    return Math.max(errors.getMax(), -errors.getMin());
  }
}

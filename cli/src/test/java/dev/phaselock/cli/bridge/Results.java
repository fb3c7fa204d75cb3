package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** The rows of a result file, to narrow down and sum up. */
public record Results(List<Rows.Row> rows) {
  public static Results of(Path file) throws IOException {
    return new Results(Rows.of(file));
  }

  public Results where(String column, String value) {
    return where(column, value::equals);
  }

  /** From {@code least} to before {@code limit}. */
  public Results between(String column, double least, double limit) {
    return where(
        column, text -> Double.parseDouble(text) >= least && Double.parseDouble(text) < limit);
  }

  private Results where(String column, Predicate<String> test) {
    return new Results(rows.stream().filter(row -> test.test(row.text(column))).toList());
  }

  public List<String> texts(String column) {
    return rows.stream().map(row -> row.text(column)).toList();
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

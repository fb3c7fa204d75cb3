package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.QualityMap;
import dev.phaselock.cli.plots.Row;

/** Gives the sampled rows of {@code quality}, which has a single series, to a map. */
record QualitySeries(QualityMap map) implements RowSeries {
  @Override
  public void accept(Row row) {
    map.accept(row);
  }

  @Override
  public double timeOf(Row row) {
    return row.number("time_s");
  }

  @Override
  public String seriesOf(Row row) {
    return "";
  }

  @Override
  public int seriesCount() {
    return 1;
  }
}

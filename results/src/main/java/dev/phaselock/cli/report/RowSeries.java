package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import java.util.function.Consumer;

/** Takes the rows that are sampled from a table, and tells its instants and series apart. */
interface RowSeries extends Consumer<Row> {
  double timeOf(Row row);

  String seriesOf(Row row);

  /** How many series have been met so far. */
  int seriesCount();
}

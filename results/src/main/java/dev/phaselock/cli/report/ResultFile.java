package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;

/** A table of results, which can be read once, whole or in part. */
interface ResultFile extends Closeable {
  void readAll(Consumer<Row> reader) throws IOException;

  /** Reads about this many rows from the end. */
  void readTail(int rows, RowSeries sink) throws IOException;

  /** Reads about this many instants, evenly spread, and says whether any was left out. */
  boolean sample(int instants, RowSeries sink) throws IOException;
}

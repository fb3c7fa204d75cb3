package dev.phaselock.cli.plots;

/** Reads the columns that a table has only from some version on, or only on request. */
public final class Columns {
  private Columns() {}

  /** NaN if the table has no such column. */
  public static double optional(Row row, String column) {
    int index = row.columns().indexOf(column);
    return index < 0 ? Double.NaN : row.number(index);
  }
}

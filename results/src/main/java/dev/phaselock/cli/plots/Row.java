package dev.phaselock.cli.plots;

import java.util.List;

/** The current row of a result table. A reader reuses it for the next. */
public interface Row {
  /** The same list for every row of a table. */
  List<String> columns();

  String text(int column);

  /** NaN for an empty cell, and 1 or 0 for a flag. */
  double number(int column);

  default String text(String column) {
    return text(require(column));
  }

  default double number(String column) {
    return number(require(column));
  }

  /** Throws {@link IllegalArgumentException} if the table has no such column. */
  default int require(String column) {
    int index = columns().indexOf(column);
    if (index < 0) {
      throw new IllegalArgumentException("it has no column " + column);
    }
    return index;
  }
}

package dev.phaselock.jobs.output;

import java.io.UncheckedIOException;

/** Takes a table's rows, cell by cell. A failure to write is an {@link UncheckedIOException}. */
public interface Cells {
  void text(String text);

  void integer(long value);

  /** NaN is an empty cell. */
  void real(double value);

  /** NaN is an empty cell. */
  void value(float value);

  void flag(boolean value);

  void endRow();
}

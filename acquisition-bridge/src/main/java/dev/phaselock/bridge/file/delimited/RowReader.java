package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Cells;
import dev.phaselock.bridge.text.Lines;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Steps through the rows of samples, past blank lines and comments. */
final class RowReader {
  private final Input input;
  private final TextTable table;
  private final Lines lines;
  private final Consumer<List<String>> listener;
  private final int[] signals;
  private final int[] markers;
  private List<String> cells = List.of();
  private long emptyRowLine;

  RowReader(Input input, TextTable table) throws IOException {
    this(input, table, cells -> {});
  }

  /** The listener gets the cells of each row, and of each line that holds only an event. */
  RowReader(Input input, TextTable table, Consumer<List<String>> listener) throws IOException {
    this.input = input;
    this.table = table;
    this.listener = listener;
    signals = table.having(Role.SIGNAL);
    markers = table.having(Role.MARKER);
    lines = new Lines(table.text().stream(0));
    while (lines.number() + 1 < table.firstLine()) {
      if (lines.next() == null) {
        break;
      }
    }
  }

  boolean advance() throws IOException {
    while (advanceLine()) {
      listener.accept(cells);
      if (!isOnlyAnEvent()) {
        return true;
      }
    }
    return false;
  }

  /** Mind Monitor writes each event on a line of its own, between those of the samples. */
  private boolean isOnlyAnEvent() {
    return table.vendor().format().equals(Muse.MIND_MONITOR)
        && Arrays.stream(signals).allMatch(c -> text(c).isEmpty())
        && Arrays.stream(markers).anyMatch(c -> !text(c).isEmpty());
  }

  private boolean advanceLine() throws IOException {
    String line = nextLine();
    if (line == null) {
      return false;
    }
    int width = table.columns().size();
    cells = Dialect.fitted(Cells.split(line, table.delimiter()), width);
    if (cells.size() > width || cells.size() < table.leastCells()) {
      long number = lines.number();
      if (cells.size() > width || nextLine() != null) {
        throw input.error(
            "line %d has %d cells, where the others have %d; correct or remove it"
                .formatted(number, cells.size(), width));
      }
      input.warn("the last line (" + number + ") is cut short, and left out");
      return false;
    }
    return true;
  }

  /** The first line so far that was passed over for having only empty cells, or 0. */
  long emptyRowLine() {
    return emptyRowLine;
  }

  String text(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number in a cell, or NaN if it is marked as missing. */
  double number(int column) {
    double value = table.style().parse(text(column));
    if (Double.isNaN(value) && !NumberStyle.isMissing(text(column))) {
      String mark = table.style().mark() == ',' ? "comma" : "point";
      throw error(
          column, "is not a number with a decimal " + mark + "; correct it, or leave it empty");
    }
    return value;
  }

  RuntimeException error(int column, String complaint) {
    return input.error(
        "line %d, column %d: '%s' %s"
            .formatted(lines.number(), column + 1, text(column), complaint));
  }

  private @Nullable String nextLine() throws IOException {
    String line = lines.next();
    while (line != null && (Dialect.isBlank(line) || Dialect.isComment(line))) {
      boolean hasCells = table.delimiter() != Cells.SPACES && line.indexOf(table.delimiter()) >= 0;
      if (emptyRowLine == 0 && hasCells && !Dialect.isComment(line)) {
        emptyRowLine = lines.number();
      }
      line = lines.next();
    }
    if (line == null) {
      lines.doubt().ifPresent(input::warn);
    }
    return line;
  }
}

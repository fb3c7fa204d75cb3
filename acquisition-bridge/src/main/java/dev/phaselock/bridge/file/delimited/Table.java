package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Units;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Cells;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of a text file, and how to read its rows.
 *
 * @param leastCells a row may leave out empty cells after this many
 */
record Table(
    char delimiter,
    NumberStyle style,
    long firstLine,
    List<Column> columns,
    int leastCells,
    Vendor vendor) {

  static Table of(Input input) throws IOException {
    Dialect dialect = Dialect.of(input);
    input.channelCount(dialect.width());
    NumberStyle style = NumberStyle.of(input, dialect.rows(), dialect.delimiter());
    List<Column> columns = header(input, dialect);
    long firstLine = dialect.firstLine();
    if (columns.isEmpty() && startsWithColumnNumbers(dialect, style)) {
      input.warn("line " + firstLine + " numbers the columns, and is taken as their header");
      columns = dialect.rows().get(0).stream().map(cell -> Column.named(cell, "")).toList();
      firstLine++;
    }
    Vendor vendor = Vendor.of(input, dialect, style, columns);
    columns = new ArrayList<>(vendor.columns());
    int leastCells = 1;
    for (int c = 0; c < columns.size(); c++) {
      columns.set(c, checked(input, columns.get(c), dialect.rows(), c));
      leastCells =
          columns.get(c).role() == Role.SIGNAL || columns.get(c).role() == Role.TIME
              ? c + 1
              : leastCells;
    }
    return new Table(dialect.delimiter(), style, firstLine, columns, leastCells, vendor);
  }

  /** The places of the columns with this role. */
  int[] having(Role role) {
    return IntStream.range(0, columns.size()).filter(c -> columns.get(c).role() == role).toArray();
  }

  /** A column of words is no signal, and neither is the nothing after a trailing delimiter. */
  private static Column checked(Input input, Column column, List<List<String>> rows, int c) {
    List<String> cells = rows.stream().map(row -> c < row.size() ? row.get(c) : "").toList();
    boolean anyNumber = cells.stream().anyMatch(NumberStyle::isNumber);
    boolean words = !anyNumber && !cells.stream().allMatch(NumberStyle::isMissing);
    if (words && column.role() == Role.SIGNAL) {
      input.warn(
          "column %d holds text such as '%s', and is left out".formatted(c + 1, cells.get(0)));
    }
    boolean needsNumbers = column.role() == Role.SIGNAL || column.role() == Role.COUNTER;
    boolean nothing = column.name().isEmpty() && cells.stream().allMatch(String::isEmpty);
    return needsNumbers && (words || nothing) ? column.as(Role.OTHER) : column;
  }

  /** The columns that the line above the rows names, or none. A line of units may stand between. */
  private static List<Column> header(Input input, Dialect dialect) {
    List<String> lines = dialect.preamble();
    List<String> units = List.of();
    for (int i = lines.size() - 1; i >= 0; i--) {
      boolean comment = Dialect.isComment(lines.get(i));
      String line = comment ? lines.get(i).replaceFirst("^[#%]+ *(?=[^,;\t])", "") : lines.get(i);
      List<String> cells = Dialect.fitted(split(line, dialect), dialect.width());
      long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
      if (i > 0 && units.isEmpty() && isUnits(cells)) {
        units = cells.stream().map(Table::bare).toList();
      } else if (comment) {
        if (cells.size() == dialect.width()
            && filled > 1
            && !line.contains("=")
            && !line.contains(": ")) {
          return columns(cells, units, dialect.width());
        }
      } else {
        boolean title =
            filled == 1 && dialect.width() > 1 && (dialect.width() > 2 || !cells.get(0).isEmpty());
        return title
            ? List.of()
            : columns(checkedHeader(input, dialect, cells), units, dialect.width());
      }
    }
    return List.of();
  }

  /** The header of one column is the whole line, with its spaces. */
  private static List<String> split(String line, Dialect dialect) {
    return Cells.split(line, dialect.width() == 1 ? '\n' : dialect.delimiter());
  }

  private static List<String> checkedHeader(Input input, Dialect dialect, List<String> cells) {
    List<String> row = dialect.rows().get(0);
    int filledInRow = Dialect.fitted(row, cells.size()).size();
    boolean extraAreMarkers =
        cells.stream()
            .skip(row.size())
            .allMatch(cell -> Column.named(cell, "").role() != Role.SIGNAL);
    if (filledInRow > cells.size() || !extraAreMarkers) {
      throw input.error(
          "the line above line %d has %d names for %d columns; give each column one, or remove that line"
              .formatted(dialect.firstLine(), cells.size(), row.size()));
    }
    if (cells.stream().anyMatch(cell -> NumberStyle.isNumber(cell) && !cell.matches("\\d{1,3}"))) {
      throw input.error(
          "the line above line "
              + dialect.firstLine()
              + " mixes numbers and text, so it is neither a header nor a row; correct it");
    }
    return cells;
  }

  private static List<Column> columns(List<String> names, List<String> units, int width) {
    List<Column> columns = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      boolean nameless = c > 0 && names.get(c).isEmpty();
      columns.add(
          nameless
              ? Column.unnamed(Role.SIGNAL)
              : Column.named(names.get(c), c < units.size() ? units.get(c) : ""));
    }
    columns.addAll(
        Collections.nCopies(Math.max(0, width - names.size()), Column.unnamed(Role.OTHER)));
    return columns;
  }

  private static boolean isUnits(List<String> cells) {
    return 2
                * cells.stream()
                    .map(Table::bare)
                    .filter(cell -> Units.isVoltage(cell) || Units.isOther(cell))
                    .count()
            >= cells.size()
        && cells.stream().map(Table::bare).anyMatch(Units::isVoltage);
  }

  private static String bare(String unit) {
    return unit.replaceAll("[()\\[\\]]", "");
  }

  /** Pandas heads unnamed columns 0, 1, 2, and no row of decimals starts so by chance. */
  private static boolean startsWithColumnNumbers(Dialect dialect, NumberStyle style) {
    List<String> first = dialect.rows().get(0).stream().dropWhile(String::isEmpty).toList();
    return first.size() > 1
        && dialect.rows().size() > 1
        && IntStream.range(0, first.size()).allMatch(c -> first.get(c).equals(Integer.toString(c)))
        && dialect.rows().get(1).stream().anyMatch(cell -> cell.indexOf(style.mark()) >= 0);
  }
}

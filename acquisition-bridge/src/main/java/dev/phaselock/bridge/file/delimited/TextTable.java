package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns of a text file, and how to read its rows.
 *
 * @param leastCells a row may leave out empty cells after this many
 */
record TextTable(
    Bytes text,
    char delimiter,
    NumberStyle style,
    long firstLine,
    List<Column> columns,
    int leastCells,
    Vendor vendor) {

  static TextTable of(Input input) throws IOException {
    Bytes text = ChannelRows.upright(input);
    Dialect dialect = Dialect.of(input, text);
    input.channelCount(dialect.width());
    NumberStyle style = NumberStyle.of(input, dialect.rows(), dialect.delimiter());
    List<Column> columns = Emotiv.labels(dialect);
    columns = columns.isEmpty() ? new Header(input, dialect).columns() : columns;
    long firstLine = dialect.firstLine();
    if (columns.isEmpty() && startsWithColumnNumbers(dialect, style)) {
      input.warn("line " + firstLine + " numbers the columns, and is taken as their header");
      columns = dialect.rows().get(0).stream().map(cell -> Column.named(cell, "")).toList();
      firstLine++;
    }
    Vendor vendor = Vendor.of(input, dialect, style, columns);
    columns = withChosenMarkers(vendor, input.options().markerColumns());
    int leastCells = 1;
    for (int c = 0; c < columns.size(); c++) {
      columns.set(c, checked(input, columns.get(c), dialect.rows(), c));
      leastCells =
          columns.get(c).isEeg() || columns.get(c).role() == Role.TIME ? c + 1 : leastCells;
    }
    return new TextTable(text, dialect.delimiter(), style, firstLine, columns, leastCells, vendor);
  }

  /** The places of the columns with one of these roles. */
  int[] having(Role... roles) {
    return IntStream.range(0, columns.size())
        .filter(c -> List.of(roles).contains(columns.get(c).role()))
        .toArray();
  }

  /** The columns that --marker-column names take the place of all others for markers. */
  private static List<Column> withChosenMarkers(Vendor vendor, List<String> chosen) {
    List<Column> columns = new ArrayList<>(vendor.columns());
    if (!chosen.isEmpty() && vendor.has(chosen.toArray(String[]::new))) {
      columns.replaceAll(column -> column.role() == Role.MARKER ? column.as(Role.OTHER) : column);
      chosen.stream()
          .map(vendor::placeOf)
          .forEach(c -> columns.set(c, columns.get(c).as(Role.MARKER)));
    }
    return columns;
  }

  /** A column of words is no signal, and neither is the nothing after a trailing delimiter. */
  private static Column checked(Input input, Column column, List<List<String>> rows, int c) {
    List<String> cells = rows.stream().map(row -> c < row.size() ? row.get(c) : "").toList();
    boolean anyNumber = cells.stream().anyMatch(NumberStyle::isNumber);
    // Numbers in a form that is not read, such as (1.5) or 1.5-, must fail and not be left out.
    boolean words =
        !anyNumber
            && !cells.stream()
                .allMatch(
                    cell ->
                        NumberStyle.isMissing(cell) || cell.matches("\\W?[\\d.,]+ ?[^\\d:]{0,3}"));
    if (words && column.isEeg()) {
      input.warn(
          "column %d holds text such as '%s', and is left out".formatted(c + 1, cells.get(0)));
    }
    boolean needsNumbers = column.role() == Role.SIGNAL || column.role() == Role.COUNTER;
    boolean nothing = column.name().isEmpty() && cells.stream().allMatch(String::isEmpty);
    return needsNumbers && (words || nothing) ? column.as(Role.OTHER) : column;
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

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Units;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.file.delimited.Dialect.Line;
import dev.phaselock.bridge.text.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds the line that names the columns, among titles, comments and a line of units. */
record Header(Input input, Dialect dialect) {
  /** The columns, or none if no line names them. */
  List<Column> columns() {
    List<Line> lines = dialect.preamble();
    List<String> units = List.of();
    for (int i = lines.size() - 1; i >= 0; i--) {
      Line line = lines.get(i);
      List<String> cells = cells(line);
      if (i > 0 && units.isEmpty() && isUnits(cells)) {
        units = cells.stream().map(Header::bare).toList();
      } else if (!Dialect.isComment(line.text())) {
        refuseStrayLine(line, cells, lines.subList(0, i));
        return isTitle(cells) ? List.of() : columns(checked(line, cells), units);
      } else if (isFull(cells)
          && cells.size() > 1
          && !line.text().contains("=")
          && !line.text().contains(": ")
          && lines.stream().allMatch(each -> Dialect.isComment(each.text()))) {
        return columns(cells, units);
      }
    }
    return List.of();
  }

  /** The header of one column is the whole line, with its spaces. */
  private List<String> cells(Line line) {
    String text =
        Dialect.isComment(line.text())
            ? line.text().replaceFirst("^[#%]+ *(?=[^,;\t])", "")
            : line.text();
    return Dialect.fitted(
        Cells.split(text, dialect.width() == 1 ? '\n' : dialect.delimiter()), dialect.width());
  }

  private boolean isFull(List<String> cells) {
    return cells.size() == dialect.width() && !isTitle(cells);
  }

  private boolean isTitle(List<String> cells) {
    return dialect.width() > 1
        && !cells.get(0).isEmpty()
        && cells.stream().skip(1).allMatch(String::isEmpty);
  }

  /**
   * A damaged first row must not pass for a header or a title. Channels may be named by numbers.
   */
  private void refuseStrayLine(Line line, List<String> cells, List<Line> above) {
    boolean headerAbove =
        above.stream().anyMatch(each -> !Dialect.isComment(each.text()) && isFull(cells(each)));
    if ((headerAbove && isTitle(cells))
        || cells.stream()
            .anyMatch(
                cell -> NumberStyle.isNumber(cell) && (headerAbove || !cell.matches("\\d{1,3}")))) {
      String odd =
          cells.stream()
              .filter(cell -> !Dialect.isValue(cell) && !TimeColumn.isClock(cell))
              .findFirst()
              .orElse(cells.get(0));
      throw input.error(
          "line %d, with '%s', is neither a header nor a row of samples; correct or remove it"
              .formatted(line.number(), odd));
    }
  }

  /** Rows may leave out the last columns, if those are for markers. */
  private List<String> checked(Line line, List<String> cells) {
    List<String> row = dialect.rows().get(0);
    if (Dialect.fitted(row, cells.size()).size() > cells.size()
        || cells.stream().skip(row.size()).anyMatch(cell -> Column.named(cell, "").isEeg())) {
      throw input.error(
          "line %d has %d names for %d columns; give each column one, or remove that line"
              .formatted(line.number(), cells.size(), row.size()));
    }
    return cells;
  }

  private List<Column> columns(List<String> names, List<String> units) {
    List<Column> columns = new ArrayList<>();
    for (int c = 0; c < names.size(); c++) {
      boolean nameless = c > 0 && names.get(c).isEmpty();
      columns.add(
          nameless
              ? Column.unnamed(Role.SIGNAL)
              : Column.named(names.get(c), c < units.size() ? units.get(c) : ""));
    }
    columns.addAll(
        Collections.nCopies(
            Math.max(0, dialect.width() - names.size()), Column.unnamed(Role.OTHER)));
    return columns;
  }

  /** Half of the cells are units, all are in brackets, or the many are all alike. */
  private static boolean isUnits(List<String> cells) {
    List<String> filled = cells.stream().filter(cell -> !bare(cell).isEmpty()).toList();
    long known =
        filled.stream()
            .map(Header::bare)
            .filter(cell -> Units.isVoltage(cell) || Units.isOther(cell))
            .count();
    return 2 * known >= filled.size()
        || (filled.size() > 2 && filled.stream().skip(1).distinct().count() == 1)
        || filled.stream().allMatch(cell -> cell.matches("[(\\[].*[)\\]]"));
  }

  private static String bare(String unit) {
    return unit.replaceAll("^-$|[()\\[\\]]", "");
  }
}

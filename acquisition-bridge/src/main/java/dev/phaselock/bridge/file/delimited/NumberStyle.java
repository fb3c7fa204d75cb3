package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How a file writes numbers.
 *
 * @param grouped whether the other of point and comma is known to mark thousands
 */
record NumberStyle(char mark, boolean grouped) {
  private static final Set<String> MISSING =
      Set.of(
          "",
          "nan",
          "-nan",
          "na",
          "n/a",
          "#n/a",
          "null",
          "none",
          "inf",
          "+inf",
          "-inf",
          "infinity",
          "-infinity");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+\u2212]?[1-9]\\d{0,2}([., '\u00a0\u202f\u2019])\\d{3}(?:\\1\\d{3}){0,6}([.,]\\d+)?");
  private static final List<NumberStyle> ALL =
      List.of(new NumberStyle('.', true), new NumberStyle(',', true));

  static boolean isMissing(String cell) {
    return cell.length() < 10 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether the cell is a number in any style. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(ALL.get(0).parse(cell)) || !Double.isNaN(ALL.get(1).parse(cell));
  }

  /** Most cells decide. One such as 1,234 reads either way, and so has no say. */
  static NumberStyle of(Input input, List<List<String>> rows, char delimiter) {
    int[] votes = new int[2];
    boolean[] grouped = new boolean[2];
    String doubtful = "";
    for (List<String> row : rows) {
      for (String cell : row) {
        double withPoint = ALL.get(0).parse(cell);
        double withComma = ALL.get(1).parse(cell);
        if (Double.isNaN(withPoint) != Double.isNaN(withComma)) {
          int style = Double.isNaN(withComma) ? 0 : 1;
          votes[style]++;
          grouped[style] |= cell.indexOf(ALL.get(1 - style).mark) >= 0;
        } else if (!Double.isNaN(withPoint) && cell.contains(",")) {
          doubtful = cell;
        }
      }
    }
    boolean undecided = votes[0] + votes[1] == 0 && !doubtful.isEmpty();
    if (undecided && delimiter != ';') {
      throw input.error(
          "the comma in '"
              + doubtful
              + "' may mark decimals or thousands; save it with decimal points and no thousands marks");
    }
    int style = votes[1] > votes[0] || undecided ? 1 : 0;
    return new NumberStyle(ALL.get(style).mark, grouped[style] || (style == 0 && delimiter == ','));
  }

  /** The number, or NaN if the cell is none. */
  double parse(String cell) {
    double value = Decimals.parse(cell, mark);
    if (!Double.isNaN(value) || cell.length() < 5) {
      return value;
    }
    var match = GROUPED.matcher(cell);
    if (!match.matches()
        || match.group(1).charAt(0) == mark
        || (!grouped && ".,".contains(match.group(1)) && match.group(2) == null)) {
      return Double.NaN;
    }
    boolean sameTwice = match.group(2) != null && match.group(2).startsWith(match.group(1));
    return sameTwice ? Double.NaN : Decimals.parse(cell.replace(match.group(1), ""), mark);
  }
}

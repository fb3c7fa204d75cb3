package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Bytes;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Cells;
import dev.phaselock.bridge.text.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a text file is laid out, as its first lines show.
 *
 * @param preamble the lines above the first row of samples, without blank ones
 * @param firstLine the number of the first row's line
 * @param rows the first rows, each with the same number of cells
 */
record Dialect(char delimiter, List<Line> preamble, long firstLine, List<List<String>> rows) {
  private static final String DELIMITERS = "\t;|," + Cells.SPACES;
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("\"?#(?:N/A|NV|[A-Z/0]{3,8}[!?]|#+\"?[,;\t])");
  private static final int SAMPLE_LINES = 1000;
  private static final int SAMPLE_CHARS = 1 << 18;

  /** The last lines of the sample are taken to be rows, and the others are compared with them. */
  private static final int TAIL_LINES = 25;

  record Line(long number, String text) {}

  /** The first lines that are not blank. */
  static List<Line> sample(InputStream in) throws IOException {
    Lines lines = new Lines(in);
    List<Line> sample = new ArrayList<>();
    long chars = 0;
    while (sample.size() < SAMPLE_LINES && chars < SAMPLE_CHARS) {
      String text = lines.next();
      if (text == null) {
        break;
      }
      if (!isBlank(text)) {
        sample.add(new Line(lines.number(), text));
        chars += text.length();
      }
    }
    return sample;
  }

  /** Spreadsheets save an empty row as its delimiters. A lone "" is a missing value. */
  static boolean isBlank(String line) {
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c > ' ' && c != '\u00a0' && c != '"' && DELIMITERS.indexOf(c) < 0) {
        return false;
      }
    }
    return !line.equals("\"\"");
  }

  static boolean isComment(String line) {
    int at = line.startsWith("\"") ? 1 : 0;
    return line.startsWith("%", at)
        || (line.startsWith("#", at) && !SPREADSHEET_ERROR.matcher(line).lookingAt());
  }

  static Dialect of(Input input, Bytes text) throws IOException {
    List<Line> sample = sample(text.stream(0));
    char delimiter = delimiter(sample);
    List<List<String>> tail = tail(sample, delimiter);
    if (numericShare(tail) == 0) {
      throw input.error(
          "no rows of numbers were found; save one sample a row and one channel a column");
    }
    if (delimiter == ',' && isOneColumnWithDecimalCommas(input, sample)) {
      delimiter = Cells.SPACES;
      tail = tail(sample, delimiter);
    }
    int width = tail.get(0).size();
    List<Integer> numeric = numericColumns(tail);
    List<Line> preamble = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    long firstLine = 0;
    for (Line line : sample) {
      List<String> cells = fitted(Cells.split(line.text, delimiter), width);
      boolean fits = cells.size() == width && !isComment(line.text);
      if (rows.isEmpty() && !(fits && isRow(cells, numeric))) {
        preamble.add(new Line(line.number, line.text.replace('\u00a0', ' ')));
      } else if (fits) {
        firstLine = rows.isEmpty() ? line.number : firstLine;
        rows.add(cells);
      }
    }
    if (rows.isEmpty()) {
      throw input.error(
          "its columns mix numbers and text; save one sample a row and one channel a column");
    }
    return new Dialect(delimiter, preamble, firstLine, rows);
  }

  int width() {
    return rows.get(0).size();
  }

  /** A typical row, without its empty cells at the end. */
  List<String> middleRow() {
    return fitted(rows.get(rows.size() / 2), 1);
  }

  double[] numbers(int column, NumberStyle style) {
    return rows.stream().mapToDouble(row -> style.parse(row.get(column))).toArray();
  }

  /** The cells without empty ones beyond the width. */
  static List<String> fitted(List<String> cells, int width) {
    int size = cells.size();
    while (size > width && cells.get(size - 1).isEmpty()) {
      size--;
    }
    return size == cells.size() ? cells : cells.subList(0, size);
  }

  /** The delimiter that gives the most rows, each weighed by its share of numbers. */
  static char delimiter(List<Line> sample) {
    char best = Cells.SPACES;
    double bestShare = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      char delimiter = DELIMITERS.charAt(i);
      List<List<String>> tail = tail(sample, delimiter);
      double share = numericShare(tail) * tail.size();
      // A tab or a semicolon is a delimiter even beside columns of text.
      share =
          share > 0
                  && delimiter != ','
                  && delimiter != Cells.SPACES
                  && 2 * tail.size() > Math.min(TAIL_LINES, sample.size() - 2)
              ? share + TAIL_LINES
              : share;
      if (share > bestShare && (tail.get(0).size() > 1 || delimiter == Cells.SPACES)) {
        best = delimiter;
        bestShare = share;
      }
    }
    return best;
  }

  /** The last lines that hold a number and have the commonest number of cells. */
  static List<List<String>> tail(List<Line> sample, char delimiter) {
    Map<Integer, List<List<String>>> byWidth =
        sample.subList(Math.max(0, sample.size() - TAIL_LINES), sample.size()).stream()
            .filter(line -> !isComment(line.text))
            .map(line -> Cells.split(line.text, delimiter))
            .filter(cells -> cells.stream().anyMatch(NumberStyle::isNumber))
            .collect(Collectors.groupingBy(List::size));
    return byWidth.isEmpty()
        ? List.of()
        : Collections.max(
            byWidth.values(),
            Comparator.<List<List<String>>>comparingInt(List::size)
                .thenComparingInt(rows -> rows.get(0).size()));
  }

  static double numericShare(List<List<String>> rows) {
    return rows.stream()
        .flatMap(List::stream)
        .mapToInt(cell -> isValue(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }

  static boolean isValue(String cell) {
    return NumberStyle.isMissing(cell) || NumberStyle.isNumber(cell);
  }

  private static List<Integer> numericColumns(List<List<String>> tail) {
    return IntStream.range(0, tail.get(0).size())
        .filter(
            c ->
                2 * tail.stream().filter(row -> NumberStyle.isNumber(row.get(c))).count()
                    >= tail.size())
        .boxed()
        .toList();
  }

  private static boolean isRow(List<String> cells, List<Integer> numeric) {
    return numeric.stream().allMatch(c -> isValue(cells.get(c)))
        && cells.stream().anyMatch(cell -> isValue(cell) && !cell.isEmpty());
  }

  /** Lines such as 12,5 are one number or two. A header, --channels or a bare 12 tells which. */
  private static boolean isOneColumnWithDecimalCommas(Input input, List<Line> sample) {
    List<String> lines =
        sample.stream()
            .map(line -> Cells.trimmed(line.text))
            .filter(text -> !isComment(text))
            .toList();
    List<String> rows =
        lines.stream().dropWhile(text -> !text.matches("[-+\u2212]?\\d.*")).toList();
    if (rows.isEmpty()
        || !rows.stream()
            .allMatch(text -> text.matches("[-+\u2212]?\\d+(,\\d+([eE][-+]?\\d+)?)?"))) {
      return false;
    }
    if (rows.size() < lines.size()) {
      return Cells.split(lines.get(lines.size() - rows.size() - 1), ',').size() == 1;
    }
    int named = input.options().channels().size();
    if (named == 0 && rows.stream().allMatch(text -> text.contains(","))) {
      throw input.error(
          "'%s' may be one number with a decimal comma, or two; name one or two columns with --channels"
              .formatted(rows.get(0)));
    }
    return named < 2;
  }
}

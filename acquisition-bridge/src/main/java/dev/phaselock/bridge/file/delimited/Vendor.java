package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Decimals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What is known about the program that wrote a text file.
 *
 * @param rateHz the rate that the file states or implies, or NaN
 */
record Vendor(String format, List<Column> columns, double rateHz) {
  private static final Pattern RATE =
      Pattern.compile(
          "\\b(?:sampl(?:e|ing)[ _]?(?:rate|freq\\w*)|srate|sfreq|fs)\\b[^\\d\\n]{0,12}(\\d+(?:[.,]\\d+)?)\\s*(khz)?");
  private static final Pattern CHANNELS = Pattern.compile("number of channels\\W+(\\d{1,4})");
  private static final String MIND_MONITOR = "Mind Monitor CSV";
  private static final double MUSE_HZ = 256;
  private static final int UNICORN_COLUMNS = 19;
  private static final int GALEA_COLUMNS = 29;

  /**
   * BrainFlow writes no header, so its boards are told apart by their number of columns, here with
   * their number of EEG channels. Where boards share a width, this is the largest.
   */
  private static final Map<Integer, Integer> BRAINFLOW_CHANNELS =
      Map.ofEntries(
          Map.entry(4, 1),
          Map.entry(6, 2),
          Map.entry(7, 4),
          Map.entry(8, 4),
          Map.entry(11, 8),
          Map.entry(12, 8),
          Map.entry(13, 8),
          Map.entry(14, 8),
          Map.entry(15, 4),
          Map.entry(UNICORN_COLUMNS, 8),
          Map.entry(22, 16),
          Map.entry(24, 8),
          Map.entry(25, 8),
          Map.entry(27, 23),
          Map.entry(GALEA_COLUMNS, 16),
          Map.entry(32, 16),
          Map.entry(34, 24),
          Map.entry(35, 32),
          Map.entry(36, 32),
          Map.entry(38, 32),
          Map.entry(62, 32),
          Map.entry(70, 64),
          Map.entry(94, 64),
          Map.entry(131, 128));

  /** The header is empty if the file has none. */
  static Vendor of(Input input, Dialect dialect, NumberStyle style, List<Column> header) {
    String preamble =
        String.join("\n", dialect.preamble().stream().map(Dialect.Line::text).toList())
            .toLowerCase(Locale.ROOT);
    Matcher rate = RATE.matcher(preamble);
    double rateHz = rate.find() ? rate(input, rate) : Double.NaN;
    List<String> row = Dialect.fitted(dialect.rows().get(dialect.rows().size() / 2), 1);
    List<Column> columns = header.isEmpty() ? unnamed(row, style, dialect.width()) : header;
    if (preamble.contains("%openbci")) {
      Matcher count = CHANNELS.matcher(preamble);
      int channels =
          count.find() ? Integer.parseInt(count.group(1)) : guessOpenBciChannels(row.size());
      return new Vendor("OpenBCI text", openBci(columns, channels), rateHz);
    }
    List<String> names =
        header.stream().map(column -> column.name().toUpperCase(Locale.ROOT)).toList();
    if (names.containsAll(List.of("TIMESTAMPS", "TP9", "AF7", "AF8", "TP10"))
        && names.size() < 12) {
      return new Vendor(
          "Muse CSV",
          columns.stream().map(Vendor::inMicrovolts).toList(),
          Double.isNaN(rateHz) ? MUSE_HZ : rateHz);
    }
    if (names.containsAll(List.of("RAW_TP9", "RAW_AF7", "RAW_AF8", "RAW_TP10"))) {
      return new Vendor(MIND_MONITOR, columns.stream().map(Vendor::mindMonitor).toList(), rateHz);
    }
    // An empty last column is either the markers' or the nothing after a trailing delimiter.
    for (int width = row.size();
        header.isEmpty() && width <= Math.min(row.size() + 1, dialect.width());
        width++) {
      if (BRAINFLOW_CHANNELS.containsKey(width) && columns.get(width - 2).role() == Role.TIME) {
        return new Vendor("BrainFlow text", brainFlow(input, columns, width), rateHz);
      }
    }
    return new Vendor("delimited text", columns, rateHz);
  }

  boolean hasEventLines() {
    return format.equals(MIND_MONITOR);
  }

  private static double rate(Input input, Matcher rate) {
    if (rate.group(1).matches("[1-9]\\d?[.,]\\d{3}") && rate.group(2) == null) {
      throw input.error(
          "the rate '"
              + rate.group(1)
              + "' may have decimals or thousands; write it without a mark");
    }
    return Decimals.parse(rate.group(1).replace(',', '.')) * (rate.group(2) == null ? 1 : 1000);
  }

  /** Without a header, only a date gives a column away. No voltage is that large. */
  private static List<Column> unnamed(List<String> row, NumberStyle style, int width) {
    List<Column> columns = new ArrayList<>(Collections.nCopies(width, Column.unnamed(Role.SIGNAL)));
    for (int c = 0; c < row.size(); c++) {
      if (width > 1 && TimeColumn.isTime(row.get(c), style)) {
        columns.set(c, Column.unnamed(Role.TIME));
      }
    }
    return columns;
  }

  /** The oldest files do not say. After the EEG come three axes and up to two times. */
  private static int guessOpenBciChannels(int width) {
    return width > 16 ? 16 : width > 10 ? 8 : 4;
  }

  private static List<Column> openBci(List<Column> found, int channels) {
    List<Column> columns = new ArrayList<>();
    for (Column column : found) {
      int c = columns.size();
      if (c >= 1 && c <= channels) {
        String name = column.name().isEmpty() ? "EXG Channel " + (c - 1) : column.name();
        columns.add(new Column(name, Role.SIGNAL, "uV"));
      } else {
        columns.add(
            c == 0
                ? column.as(Role.COUNTER)
                : column.role() == Role.SIGNAL ? column.as(Role.OTHER) : column);
      }
    }
    return columns;
  }

  private static List<Column> brainFlow(Input input, List<Column> found, int width) {
    int channels = BRAINFLOW_CHANNELS.getOrDefault(width, 0);
    int first = width == UNICORN_COLUMNS ? 0 : width == GALEA_COLUMNS ? 9 : 1;
    List<Column> columns =
        new ArrayList<>(Collections.nCopies(found.size(), Column.unnamed(Role.OTHER)));
    columns.set(width == UNICORN_COLUMNS ? 15 : 0, Column.unnamed(Role.COUNTER));
    for (int c = first; c < first + channels; c++) {
      columns.set(c, new Column("", Role.SIGNAL, "uV"));
    }
    columns.set(width - 2, Column.unnamed(Role.TIME));
    columns.set(width - 1, Column.unnamed(Role.MARKER));
    input.warn(
        "BrainFlow does not name its board; by the %d columns, the EEG is in columns %d to %d"
            .formatted(width, first + 1, first + channels));
    return columns;
  }

  /** Its other columns are band powers and sensors. */
  private static Column mindMonitor(Column column) {
    String name = column.name().toUpperCase(Locale.ROOT);
    boolean raw = name.startsWith("RAW_") || name.startsWith("AUX_");
    return raw || column.role() != Role.SIGNAL ? inMicrovolts(column) : column.as(Role.OTHER);
  }

  private static Column inMicrovolts(Column column) {
    return column.role() == Role.SIGNAL && column.unit().isEmpty()
        ? new Column(column.name(), Role.SIGNAL, "uV")
        : column;
  }
}

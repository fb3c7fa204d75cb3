package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.ValueShape;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Decimals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What is known about the program that wrote a text file.
 *
 * @param rateHz the rate that the file states or implies, or NaN
 */
record Vendor(String format, List<Column> columns, double rateHz) {
  private static final String PLAIN = "delimited text";

  private static final Pattern RATE =
      Pattern.compile(
          "\\b(?:(?:sampl(?:e|ing)[ _]?(?:rate|freq\\w*)|srate|sfreq|fs)\\b[^\\d\\n]{0,12}|sampling:|time:(?=\\d+hz))"
              + "(\\d+(?:[.,]\\d+)?)\\s*(khz)?");
  private static final int NEUROSITY_COLUMNS = 11;

  /** The header is empty if the file has none. */
  static Vendor of(Input input, Dialect dialect, NumberStyle style, List<Column> header)
      throws IOException {
    String preamble =
        String.join("\n", dialect.preamble().stream().map(Dialect.Line::text).toList())
            .toLowerCase(Locale.ROOT);
    Matcher rate = RATE.matcher(preamble);
    List<Column> columns = header.isEmpty() ? unnamed(dialect, style) : header;
    Vendor plain = new Vendor(PLAIN, columns, rate.find() ? rate(input, rate) : Double.NaN);
    if (preamble.contains("%openbci")) {
      return OpenBci.of(plain, preamble, dialect);
    }
    if (!header.isEmpty()) {
      return Muse.of(plain).or(() -> Emotiv.of(plain)).or(() -> OpenVibe.of(plain)).orElse(plain);
    }
    // BrainFlow leaves no cell empty, as Neurosity does that of its markers.
    if (dialect.middleRow().size() == NEUROSITY_COLUMNS
        && dialect.middleRow().indexOf("") == NEUROSITY_COLUMNS - 2) {
      return counted(plain, dialect, style);
    }
    Optional<Vendor> enobio = Enobio.of(input, plain, dialect, style);
    return enobio
        .or(() -> BrainFlow.of(input, plain, dialect, style))
        .orElseGet(() -> counted(plain, dialect, style));
  }

  /** Whether its signals are EEG whatever their values, unless their names say otherwise. */
  boolean knowsItsChannels() {
    return !format.equals(PLAIN);
  }

  /** Whether it has columns of all these names, in any case. */
  boolean has(String... names) {
    return List.of(names).stream().allMatch(name -> placeOf(name) >= 0);
  }

  int placeOf(String name) {
    return IntStream.range(0, columns.size())
        .filter(c -> columns.get(c).name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(-1);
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

  /** Without a header, a date gives a column away. No voltage is that large. */
  private static List<Column> unnamed(Dialect dialect, NumberStyle style) {
    List<String> row = dialect.middleRow();
    List<Column> columns =
        new ArrayList<>(Collections.nCopies(dialect.width(), Column.unnamed(Role.SIGNAL)));
    for (int c = 0; c < row.size(); c++) {
      if (dialect.width() > 1 && TimeColumn.isTime(row.get(c), style)) {
        columns.set(c, Column.unnamed(Role.TIME));
      }
    }
    return columns;
  }

  /** A first column that counts beside waves shows the gaps. Neurosity's files have one. */
  private static Vendor counted(Vendor plain, Dialect dialect, NumberStyle style) {
    int width = dialect.middleRow().size();
    if (plain.columns.get(0).role() != Role.SIGNAL
        || ValueShape.of(dialect.numbers(0, style)) != ValueShape.COUNTER
        || IntStream.range(1, width)
            .noneMatch(c -> ValueShape.of(dialect.numbers(c, style)) == ValueShape.WAVE)) {
      return plain;
    }
    List<Column> columns = new ArrayList<>(plain.columns);
    columns.set(0, Column.unnamed(Role.COUNTING_SIGNAL));
    if (width != NEUROSITY_COLUMNS
        || columns.get(width - 1).role() != Role.TIME
        || !dialect.middleRow().get(width - 2).isEmpty()) {
      return new Vendor(PLAIN, columns, plain.rateHz);
    }
    columns.set(width - 2, Column.unnamed(Role.MARKER));
    return new Vendor(
        "Neurosity CSV", columns.stream().map(Column::inMicrovolts).toList(), plain.rateHz);
  }
}

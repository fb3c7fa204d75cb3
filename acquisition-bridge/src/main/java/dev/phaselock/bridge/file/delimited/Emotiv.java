package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Cells;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The CSV exports of Emotiv's TestBench and of EmotivPRO. */
final class Emotiv {
  private static final Pattern LABELS = Pattern.compile("(?i)^\"?title:.*\\blabels:([^,;\t\"]+)");
  private static final String PREFIX = "EEG.";

  private Emotiv() {}

  /** TestBench names the columns in one cell of its title. Empty for any other file. */
  static List<Column> labels(Dialect dialect) {
    String title = "";
    for (Dialect.Line line : dialect.preamble()) {
      if (LABELS.matcher(line.text()).find()) {
        title = line.text();
      } else if (Cells.split(line.text(), dialect.delimiter()).stream()
              .filter(NumberStyle::isNumber)
              .count()
          > 1) {
        // A damaged row, which the search for a header refuses.
        title = "";
      }
    }
    Matcher labels = LABELS.matcher(title);
    List<String> names = labels.find() ? Cells.split(labels.group(1), Cells.SPACES) : List.of();
    if (names.size() < dialect.middleRow().size() || names.size() > dialect.width()) {
      return List.of();
    }
    return IntStream.range(0, dialect.width())
        .mapToObj(
            c -> c < names.size() ? Column.named(names.get(c), "") : Column.unnamed(Role.OTHER))
        .toList();
  }

  static Optional<Vendor> of(Vendor plain) {
    boolean pro = plain.has("EEG.Counter");
    if (!pro && !plain.has("COUNTER", "INTERPOLATED")) {
      return Optional.empty();
    }
    return Optional.of(
        new Vendor(
            "Emotiv CSV",
            plain.columns().stream()
                .map(column -> pro ? pro(column) : column.inMicrovolts())
                .toList(),
            plain.rateHz()));
  }

  /** The electrodes get the names that they have in Emotiv's EDF files and LSL streams. */
  private static Column pro(Column column) {
    if (column.role() != Role.SIGNAL || ChannelKind.of(column.name(), "") != ChannelKind.EEG) {
      return column;
    }
    return column.name().regionMatches(true, 0, PREFIX, 0, PREFIX.length())
        ? new Column(column.name().substring(PREFIX.length()), Role.SIGNAL, column.unit())
            .inMicrovolts()
        : column.as(Role.OTHER);
  }
}

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Cells;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The CSV exports of Emotiv's TestBench and of EmotivPRO. */
final class Emotiv {
  private static final Pattern LABELS = Pattern.compile("(?i)^\"?title:.*\\blabels:([^,;\t\"]+)");
  private static final String PREFIX = "EEG.";

  private Emotiv() {}

  /** TestBench names the columns in one cell of its title. Empty for any other file. */
  static List<Column> labels(Dialect dialect) {
    for (Dialect.Line line : dialect.preamble()) {
      Matcher labels = LABELS.matcher(line.text());
      if (labels.find()) {
        List<String> names = Cells.split(labels.group(1), Cells.SPACES);
        if (names.size() == dialect.width()) {
          return names.stream().map(name -> Column.named(name, "")).toList();
        }
      }
    }
    return List.of();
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

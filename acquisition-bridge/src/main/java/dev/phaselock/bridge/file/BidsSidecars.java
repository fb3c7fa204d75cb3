package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Cells;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.bridge.text.Lines;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the channels.tsv and events.tsv that belong to a BIDS recording. */
final class BidsSidecars {
  private static final Set<String> BRAIN_TYPES = Set.of("", "EEG", "ECOG", "SEEG", "DBS", "REF");

  /** A recording lies at most this deep: sub-01/ses-1/eeg. */
  private static final int LEVELS_TO_ROOT = 3;

  private final Input input;

  BidsSidecars(Input input) {
    this.input = input;
  }

  /** One line of a table, by its column names in lower case. */
  private record Row(String place, Map<String, String> cells) {
    String get(String column) {
      String cell = cells.getOrDefault(column, "");
      return cell.equalsIgnoreCase("n/a") ? "" : cell;
    }
  }

  /** The signals with the types of channels.tsv, and its units where the file has none. */
  List<Signal> describe(List<Signal> signals) throws IOException {
    Map<String, Row> rows = new HashMap<>();
    read(
        "channels",
        "name",
        row -> {
          if (rows.size() < 2 * Limits.MAX_CHANNELS) {
            rows.put(ChannelNames.canonical(row.get("name")), row);
          }
        });
    return rows.isEmpty()
        ? signals
        : signals.stream()
            .map(each -> describe(each, rows.get(ChannelNames.canonical(each.name()))))
            .toList();
  }

  private Signal describe(Signal signal, @Nullable Row row) {
    if (row == null) {
      input.warn("channels.tsv does not list every channel of the file, so some types are guessed");
      return signal;
    }
    boolean bad = row.get("status").equalsIgnoreCase("bad");
    String type = row.get("type").toUpperCase(Locale.ROOT);
    if (!BRAIN_TYPES.contains(type) && ChannelKind.of("", type) == ChannelKind.EEG) {
      type = Signal.NOT_EEG;
    }
    boolean known = Units.isVoltage(signal.unit()) || row.get("units").isEmpty();
    String unit = known ? signal.unit() : row.get("units");
    return new Signal(
        signal.name(), type, unit, signal.rateHz(), signal.unusable(), bad || signal.bad());
  }

  /** The events replace the file's own markers, which they would otherwise repeat. */
  void mark(Timeline timeline, double rateHz, boolean onsetsIncludeGaps) throws IOException {
    AtomicBoolean replaced = new AtomicBoolean();
    read(
        "events",
        "onset",
        row -> {
          if (!replaced.getAndSet(true)) {
            timeline.clearMarkers();
          }
          if (text(row).equals("n/a")) {
            input.warn("some events have neither a trial_type nor a value, so their text is n/a");
          }
          double sample = seconds(row, "onset") * rateHz;
          double length = seconds(row, "duration") * rateHz;
          if (onsetsIncludeGaps) {
            timeline.mark(sample, length, text(row));
          } else {
            timeline.markStored(sample, length, text(row));
          }
        });
  }

  private static String text(Row row) {
    return Stream.of("trial_type", "value", "event_type", "type", "stim_type")
        .map(row::get)
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("n/a");
  }

  private double seconds(Row row, String column) {
    String cell = row.get(column);
    double seconds = Decimals.parse(cell.replace(',', '.'));
    if (Double.isNaN(seconds) && !cell.isEmpty() && !cell.equalsIgnoreCase("nan")) {
      throw input.error(
          "%s: the %s is '%s'; give seconds, or n/a".formatted(row.place, column, cell));
    }
    return seconds;
  }

  private void read(String suffix, String keyColumn, Consumer<Row> rows) throws IOException {
    Optional<Path> file = find(suffix);
    if (file.isEmpty()) {
      return;
    }
    String name = FileNames.name(file.get());
    Lines lines = new Lines(input.bytes(file.get()).stream(0));
    List<String> columns = List.of();
    char delimiter = '\t';
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (columns.isEmpty()) {
        delimiter = line.contains("\t") ? '\t' : line.contains(";") ? ';' : ',';
        List<String> names =
            Cells.split(line.toLowerCase(Locale.ROOT), delimiter).stream()
                .map(column -> column.replaceAll("[ -]", "_"))
                .toList();
        columns = names.contains(keyColumn) ? names : columns;
      } else {
        row(name + ":" + lines.number(), columns, Cells.split(line, delimiter)).ifPresent(rows);
      }
    }
    lines.doubt().ifPresent(doubt -> input.warn(name + ": " + doubt));
    if (lines.number() < 2) {
      input.warn(name + " has no rows, and is not used");
    }
    if (columns.isEmpty() && lines.number() > 0) {
      throw input.error(
          name + " has no column '" + keyColumn + "'; add it, with tabs between columns");
    }
  }

  private Optional<Row> row(String place, List<String> columns, List<String> cells) {
    Map<String, String> byName = new HashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        if (i >= columns.size()) {
          throw input.error(place + " has more cells than the header; correct that line");
        }
        byName.put(columns.get(i), cells.get(i));
      }
    }
    return byName.isEmpty() ? Optional.empty() : Optional.of(new Row(place, byName));
  }

  /** The inheritance principle: the nearest file whose entities are all among the recording's. */
  private Optional<Path> find(String suffix) throws IOException {
    if (!FileNames.isBidsEeg(input.path())) {
      return Optional.empty();
    }
    List<String> entities = entities(input.path());
    Path folder = input.path().toAbsolutePath().normalize().getParent();
    int levels = folder != null && FileNames.name(folder).matches("i?eeg") ? LEVELS_TO_ROOT : 0;
    for (; folder != null && levels >= 0; folder = folder.getParent(), levels--) {
      try (Stream<Path> files = Files.list(folder)) {
        Optional<Path> found =
            files
                .filter(file -> ("_" + FileNames.name(file)).endsWith("_" + suffix + ".tsv"))
                .filter(file -> entities.containsAll(entities(file)))
                .max(
                    Comparator.comparing((Path file) -> entities(file).size())
                        .thenComparing(file -> file));
        if (found.isPresent() || Files.exists(folder.resolve("dataset_description.json"))) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private static List<String> entities(Path file) {
    List<String> parts = new ArrayList<>(List.of(FileNames.stem(file).split("_", -1)));
    parts.remove(parts.size() - 1);
    return parts;
  }
}

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The files of muse-lsl and of Mind Monitor. */
final class Muse {
  static final String MIND_MONITOR = "Mind Monitor CSV";

  private static final double RATE_HZ = 256;

  /** A Muse samples at 220 Hz or more, and Mind Monitor's snapshots come twice a second or less. */
  private static final double LONGEST_STEP_SECONDS = 0.05;

  private Muse() {}

  static Optional<Vendor> of(Vendor plain) {
    if (plain.has("timestamps", "TP9", "AF7", "AF8", "TP10") && plain.columns().size() < 12) {
      List<Column> columns =
          new ArrayList<>(plain.columns().stream().map(Column::inMicrovolts).toList());
      // muse-lsl writes the header before the first marker has come, and adds its column later.
      if (columns.stream().noneMatch(column -> column.role() == Role.MARKER)) {
        if (columns.get(columns.size() - 1).name().isEmpty()) {
          columns.remove(columns.size() - 1);
        }
        columns.add(Column.unnamed(Role.MARKER));
      }
      return Optional.of(
          new Vendor("Muse CSV", columns, Double.isNaN(plain.rateHz()) ? RATE_HZ : plain.rateHz()));
    }
    if (plain.has("RAW_TP9", "RAW_AF7", "RAW_AF8", "RAW_TP10")) {
      return Optional.of(
          new Vendor(
              MIND_MONITOR,
              plain.columns().stream().map(Muse::mindMonitor).toList(),
              plain.rateHz()));
    }
    return Optional.empty();
  }

  static void refuseSnapshots(Input input, TextTable table) throws IOException {
    if (table.vendor().format().equals(MIND_MONITOR)) {
      double step =
          TimeColumn.find(input, table, Double.NaN).map(TimeColumn::stepSeconds).orElse(0.0);
      if (step > LONGEST_STEP_SECONDS) {
        throw input.error(
            "its rows are snapshots, %s s apart, and not raw EEG; in Mind Monitor's settings, set the recording interval to Constant, and record again"
                .formatted(Numbers.plain(step, 2)));
      }
    }
  }

  /** Its other columns are band powers and sensors. */
  private static Column mindMonitor(Column column) {
    String name = column.name().toUpperCase(Locale.ROOT);
    boolean raw = name.startsWith("RAW_") || name.startsWith("AUX_");
    return raw || column.role() != Role.SIGNAL ? column.inMicrovolts() : column.as(Role.OTHER);
  }
}

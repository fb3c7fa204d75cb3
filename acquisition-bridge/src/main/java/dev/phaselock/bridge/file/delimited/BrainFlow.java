package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.clock.NominalRate;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** BrainFlow writes no header, so its boards are told apart by their columns and their rate. */
final class BrainFlow {
  static final String FORMAT = "BrainFlow text";

  private static final int UNICORN_COLUMNS = 19;
  private static final int GALEA_COLUMNS = 29;
  private static final int CYTON_COLUMNS = 24;
  private static final int DAISY_COLUMNS = 32;

  /**
   * Each width with its number of EEG channels. Where boards share a width, this is the largest.
   */
  private static final Map<Integer, Integer> CHANNELS =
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
          Map.entry(CYTON_COLUMNS, 8),
          Map.entry(25, 8),
          Map.entry(27, 23),
          Map.entry(GALEA_COLUMNS, 16),
          Map.entry(DAISY_COLUMNS, 16),
          Map.entry(34, 24),
          Map.entry(35, 32),
          Map.entry(36, 32),
          Map.entry(38, 32),
          Map.entry(62, 32),
          Map.entry(70, 64),
          Map.entry(94, 64),
          Map.entry(131, 128));

  private BrainFlow() {}

  static Optional<Vendor> of(Input input, Vendor plain, Dialect dialect, NumberStyle style) {
    int filled = dialect.middleRow().size();
    // An empty last column is either the markers' or the nothing after a trailing delimiter.
    for (int width = filled; width <= Math.min(filled + 1, dialect.width()); width++) {
      if (CHANNELS.containsKey(width) && plain.columns().get(width - 2).role() == Role.TIME) {
        List<Column> columns =
            columns(input, dialect.width(), width, channels(dialect, style, width));
        return Optional.of(new Vendor(FORMAT, columns, plain.rateHz()));
      }
    }
    return Optional.empty();
  }

  /** A Muse Athena (11 columns), a BrainBit (12) and a Knight (22) have fewer than their like. */
  private static int channels(Dialect dialect, NumberStyle style, int width) {
    double[] stamps =
        Arrays.stream(dialect.numbers(width - 2, style)).filter(Double::isFinite).toArray();
    double hz = stamps.length < 2 ? Double.NaN : 1 / NominalRate.step(stamps);
    boolean unused =
        (width == 11 || width == 12)
            && IntStream.rangeClosed(5, 8)
                .allMatch(
                    c -> Arrays.stream(dialect.numbers(c, style)).allMatch(value -> value == 0));
    if (unused || (width == 11 && Math.abs(hz - 256) < 2)) {
      return 4;
    }
    return width == 22 && hz < 200 ? 8 : CHANNELS.getOrDefault(width, 0);
  }

  private static List<Column> columns(Input input, int cells, int width, int channels) {
    int first = width == UNICORN_COLUMNS ? 0 : width == GALEA_COLUMNS ? 9 : 1;
    List<Column> columns = new ArrayList<>(Collections.nCopies(cells, Column.unnamed(Role.OTHER)));
    columns.set(width == UNICORN_COLUMNS ? 15 : 0, Column.unnamed(Role.COUNTER));
    for (int c = first; c < first + channels; c++) {
      columns.set(c, new Column("", Role.SIGNAL, "uV"));
    }
    columns.set(width - 2, Column.unnamed(Role.TIME));
    columns.set(width - 1, Column.unnamed(Role.MARKER));
    if (width == CYTON_COLUMNS || width == DAISY_COLUMNS) {
      OpenBci.markPins(columns, channels);
    }
    input.warn(
        "BrainFlow does not name its board; by the %d columns, the EEG is in columns %d to %d"
            .formatted(width, first + 1, first + channels));
    return columns;
  }
}

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** OpenViBE's CSV files, in which a row lists any number of events with their own times. */
final class OpenVibe implements MarkerSource {
  private static final String FORMAT = "OpenViBE CSV";
  private static final String IDS = "Event Id";
  private static final String DATES = "Event Date";
  private static final String DURATIONS = "Event Duration";

  private record Event(long row, double secondsAfter, double seconds, String id) {}

  private final Input input;
  private final NumberStyle style;
  private final int ids;
  private final double rateHz;
  private final List<Event> events = new ArrayList<>();
  private long chars;

  OpenVibe(Input input, TextTable table, double rateHz) {
    this.input = input;
    this.rateHz = rateHz;
    style = table.style();
    ids = table.vendor().placeOf(IDS);
  }

  static Optional<Vendor> of(Vendor plain) {
    int ids = plain.placeOf(IDS);
    if (ids < 0 || plain.placeOf(DATES) != ids + 1 || plain.placeOf(DURATIONS) != ids + 2) {
      return Optional.empty();
    }
    List<Column> columns = new ArrayList<>(plain.columns());
    columns.set(ids + 1, columns.get(ids + 1).as(Role.OTHER));
    columns.set(ids + 2, columns.get(ids + 2).as(Role.OTHER));
    return Optional.of(new Vendor(FORMAT, columns, plain.rateHz()));
  }

  static boolean holdsEvents(TextTable table, int column) {
    return table.vendor().format().equals(FORMAT) && table.vendor().placeOf(IDS) == column;
  }

  @Override
  public void add(long row, List<String> cells) {
    if (ids >= cells.size() || cells.get(ids).isEmpty()) {
      return;
    }
    String[] codes = cells.get(ids).split(":", -1);
    double[] dates = numbers(cells, ids + 1, codes.length);
    double[] durations = numbers(cells, ids + 2, codes.length);
    for (int i = 0; i < codes.length; i++) {
      double after = dates[i] - style.parse(cells.get(0));
      events.add(
          new Event(
              row,
              Double.isNaN(after) ? 0 : after,
              durations[i],
              codes[i].replaceFirst("[.,]0+$", "")));
    }
    chars += cells.get(ids).length();
    if (events.size() > Timeline.MAX_MARKERS || chars > Timeline.MAX_ALL_MARKER_CHARS) {
      throw input.error(
          "it has more than " + Timeline.MAX_MARKERS + " events, or too long ones; split the file");
    }
  }

  @Override
  public void addTo(Timeline timeline) {
    for (Event event : events) {
      timeline.markStored(
          (double) event.row + event.secondsAfter * rateHz, event.seconds * rateHz, event.id);
    }
  }

  private double[] numbers(List<String> cells, int column, int count) {
    String[] parts = (column < cells.size() ? cells.get(column) : "").split(":", -1);
    return IntStream.range(0, count)
        .mapToDouble(i -> i < parts.length ? style.parse(parts[i]) : Double.NaN)
        .toArray();
  }
}

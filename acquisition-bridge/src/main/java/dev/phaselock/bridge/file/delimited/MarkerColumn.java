package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.text.Numbers;
import java.util.ArrayList;
import java.util.List;

/** Collects a marker wherever a column changes to something other than nothing or 0. */
final class MarkerColumn {
  private static final int FEW = 16;

  private record Event(long row, String text) {}

  private final Input input;
  private final TextTable table;
  private final int column;
  private final List<Event> events = new ArrayList<>();
  private String last = "";
  private long chars;
  private boolean overflowed;

  MarkerColumn(Input input, TextTable table, int column) {
    this.input = input;
    this.table = table;
    this.column = column;
  }

  /** Takes this column's cell of the stored row, or of a line of events just before it. */
  void add(long row, List<String> cells) {
    String code = code(column < cells.size() ? cells.get(column) : "");
    if (!code.isEmpty() && !code.equals(last) && !overflowed) {
      events.add(new Event(row, code));
      chars += code.length();
      overflowed = events.size() > Timeline.MAX_MARKERS || chars > Timeline.MAX_ALL_MARKER_CHARS;
    }
    last = code;
  }

  void addTo(Timeline timeline) {
    if (overflowed || (events.size() > FEW && events.size() > 0.75 * timeline.samples())) {
      input.warn("column " + (column + 1) + " changes all the time, so it gives no markers");
    } else {
      events.forEach(event -> timeline.markStored((double) event.row, 0, event.text));
    }
  }

  private String code(String cell) {
    double value = table.style().parse(cell);
    if (value == 0 || NumberStyle.isMissing(cell)) {
      return "";
    }
    return Double.isNaN(value) ? cell : Numbers.plain(value, 15);
  }
}

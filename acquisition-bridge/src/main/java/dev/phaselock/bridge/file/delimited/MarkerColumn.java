package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.ChannelKind;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.StatusWord;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.TriggerLine;
import dev.phaselock.bridge.text.Numbers;
import java.util.ArrayList;
import java.util.List;

/**
 * Collects a marker wherever a column changes to something other than nothing or 0. A trigger's
 * column that rests at another number, or is masked, is read as a {@link TriggerLine}.
 */
final class MarkerColumn implements MarkerSource {
  private static final int FEW = 16;

  private record Event(long row, String text) {}

  private final Input input;
  private final TextTable table;
  private final int column;
  private final List<Event> events = new ArrayList<>();
  private String last = "";
  private long chars;
  private boolean overflowed;
  private final List<Event> steps = new ArrayList<>();
  private final TriggerLine line;
  private final StatusWord status;
  private boolean isLine;

  MarkerColumn(Input input, TextTable table, int column, double rateHz) {
    this.input = input;
    this.table = table;
    this.column = column;
    String name = table.columns().get(column).name();
    isLine = name.isEmpty() || ChannelKind.of(name, "") == ChannelKind.TRIGGER;
    line =
        new TriggerLine(
            rateHz,
            input.options().triggerMask(),
            each -> steps.add(new Event(each.sample(), each.text())));
    status = new StatusWord(new Signal(name, "", "", rateHz), rateHz, notice -> {});
  }

  @Override
  public void add(long row, List<String> cells) {
    String cell = column < cells.size() ? cells.get(column) : "";
    double value = table.style().parse(cell);
    isLine &=
        (!Double.isNaN(value) || NumberStyle.isMissing(cell))
            && steps.size() <= Timeline.MAX_MARKERS;
    if (isLine) {
      line.accept(row, status.triggers(row, Double.isNaN(value) ? 0 : value));
    }
    String code = code(cell, value);
    if (!code.isEmpty() && !code.equals(last) && !overflowed) {
      events.add(new Event(row, code));
      chars += code.length();
      overflowed = events.size() > Timeline.MAX_MARKERS || chars > Timeline.MAX_ALL_MARKER_CHARS;
    }
    last = code;
  }

  @Override
  public void addTo(Timeline timeline) {
    line.flush();
    if (isLine
        && (line.restsOffZero() || status.isGenuine() || input.options().triggerMask() != null)) {
      String warning = line.warning("column " + (column + 1));
      if (!warning.isEmpty()) {
        input.warn(warning);
      }
      if (!line.isRestless()) {
        mark(steps, timeline);
      }
    } else if (overflowed || (events.size() > FEW && events.size() > 0.75 * timeline.samples())) {
      input.warn("column " + (column + 1) + " changes all the time, so it gives no markers");
    } else {
      mark(events, timeline);
    }
  }

  private static void mark(List<Event> found, Timeline timeline) {
    found.forEach(event -> timeline.markStored((double) event.row, 0, event.text));
  }

  private static String code(String cell, double value) {
    if (value == 0 || NumberStyle.isMissing(cell)) {
      return "";
    }
    return Double.isNaN(value) ? cell : Numbers.plain(value, 15);
  }
}

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Splices;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.ClockFit;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A text file's signals. Every cell is checked before the first block, so none fails half-way. */
final class DelimitedContents implements Contents {
  private record Event(long row, String text) {}

  private record Loss(long row, long samples) {}

  private final Input input;
  private final Table table;
  private final int[] signalColumns;
  private final Optional<TimeColumn> time;
  private final double rateHz;

  DelimitedContents(Input input, Table table) throws IOException {
    this.input = input;
    this.table = table;
    signalColumns = table.having(Role.SIGNAL);
    if (signalColumns.length == 0) {
      throw input.error("no column holds a signal; head the channels' columns with their names");
    }
    Double givenHz = input.options().rateHz();
    double statedHz = table.vendor().rateHz();
    double knownHz = Double.isNaN(statedHz) && givenHz != null ? givenHz : statedHz;
    time = TimeColumn.find(input, table, knownHz);
    rateHz = Double.isNaN(knownHz) ? measuredHz() : knownHz;
  }

  private double measuredHz() {
    if (time.isEmpty()) {
      String why =
          table.having(Role.TIME).length == 0 ? "" : ", and its times have no clear unit or step";
      throw input.error("it states no sampling rate" + why + "; give it with --rate");
    }
    double hz = time.get().nominalHz();
    input.warn(
        "the rate of "
            + Input.number(hz)
            + " Hz is taken from the time stamps; --rate sets another");
    return hz;
  }

  @Override
  public String format() {
    return table.vendor().format();
  }

  @Override
  public List<Signal> signals() {
    boolean named =
        Arrays.stream(signalColumns).anyMatch(c -> !table.columns().get(c).name().isEmpty());
    List<String> given = input.namesForUnnamed(named ? 0 : signalColumns.length);
    List<Signal> signals = new ArrayList<>();
    for (Column column : table.columns()) {
      if (column.role() == Role.SIGNAL) {
        String name = given.isEmpty() ? column.name() : given.get(signals.size());
        signals.add(
            new Signal(
                name,
                "",
                column.unit().isEmpty() ? input.assumedUnit(name) : column.unit(),
                rateHz));
      } else if (!column.name().isEmpty()
          && column.role() != Role.TIME
          && column.role() != Role.COUNTER) {
        input.skip(
            column.name(), column.role() == Role.MARKER ? "a column of markers" : "not a signal");
      }
    }
    return signals;
  }

  @Override
  public Timeline timeline(double rateHz) throws IOException {
    Timeline timeline = new Timeline(input, rateHz);
    Optional<Counter> counter = Counter.find(input, table);
    long lap = counter.map(Counter::lap).orElse(0L);
    ClockFit fit = new ClockFit(input, rateHz, lap);
    List<Event> events = new ArrayList<>();
    List<Loss> losses = new ArrayList<>();
    int[] markerColumns = table.having(Role.MARKER);
    String[] codes = new String[markerColumns.length];
    RowReader rows = new RowReader(input, table);
    long count = 0;
    for (double seconds = 0, number = 0; rows.advance(); count++) {
      long loss = 0;
      if (counter.isPresent()) {
        double before = number;
        number = rows.number(counter.get().column());
        loss = count == 0 ? 0 : counter.get().loss(before, number);
      }
      if (time.isPresent()) {
        seconds = time.get().seconds(rows, seconds);
        fit.add(seconds, loss);
      } else if (loss != 0) {
        // With no time to check it, the same number twice is a repeat, not all but a lap lost.
        losses.add(new Loss(count, loss == lap - 1 ? ClockFit.UNKNOWN_LOSS : loss));
      }
      for (int column : signalColumns) {
        rows.number(column);
      }
      findEvents(rows, count, markerColumns, codes, events);
      timeline.expectMarkers((long) events.size() + losses.size());
    }
    if (time.isPresent()) {
      time.get().setStart(timeline);
      fit.addTo(timeline);
    } else {
      addCounted(timeline, losses, count);
    }
    events.forEach(event -> timeline.markStored((double) event.row, 0, event.text));
    warnOfShape(count);
    return timeline;
  }

  /** A marker starts where its column changes to something other than nothing or 0. */
  private void findEvents(
      RowReader rows, long row, int[] columns, String[] codes, List<Event> events) {
    for (int i = 0; i < columns.length; i++) {
      String cell = rows.text(columns[i]);
      double value = table.style().parse(cell);
      String code =
          value == 0 || NumberStyle.isMissing(cell)
              ? ""
              : Double.isNaN(value) ? cell : Input.number(value, 15);
      if (!code.isEmpty() && !code.equals(codes[i])) {
        events.add(new Event(row, code));
      }
      codes[i] = code;
    }
  }

  private void addCounted(Timeline timeline, List<Loss> losses, long count) {
    Splices splices = new Splices(input, timeline, rateHz, count);
    for (Loss loss : losses) {
      if (loss.samples == ClockFit.UNKNOWN_LOSS) {
        input.warn("the sample numbers repeat or step back; the rows are read in their order");
      } else {
        splices.pause(loss.row, (double) loss.samples);
      }
    }
    splices.finish();
  }

  private void warnOfShape(long rows) throws IOException {
    if (signalColumns.length > rows && signalColumns.length > 32) {
      input.warn("it has more columns than rows; if each row is a channel, transpose it");
    }
    if (rows > 16
        && table.columns().size() > 1
        && table.columns().get(0).equals(Column.unnamed(Role.SIGNAL))) {
      RowReader reader = new RowReader(input, table);
      boolean rises = true;
      double last = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < 200 && rises && reader.advance(); i++) {
        rises = reader.number(0) > last;
        last = reader.number(0);
      }
      if (rises) {
        input.warn(
            "column 1 only rises, but is read as a channel; if it is the time, add a header that says so");
      }
    }
  }

  @Override
  public Rows rows(int[] signals, double[] factors) throws IOException {
    RowReader rows = new RowReader(input, table);
    return values -> {
      for (int at = 0; at < values.length; at += signals.length) {
        if (!rows.advance()) {
          throw new EOFException();
        }
        for (int c = 0; c < signals.length; c++) {
          values[at + c] = (float) (rows.number(signalColumns[signals[c]]) * factors[c]);
        }
      }
    };
  }
}

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Splices;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.ClockFit;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over all rows for times, gaps and markers. It checks every cell of EEG, so no replay
 * fails half-way.
 */
final class Scan {
  private static final int MANY = 32;

  private final Input input;
  private final TextTable table;
  private final @Nullable TimeColumn time;
  private final @Nullable CounterColumn counter;
  private final int[] signals;
  private final List<MarkerSource> markers;
  private final Timeline timeline;
  private final ClockFit fit;
  private final Splices splices;
  private long rows;
  private long emptyRowLine;
  private double seconds;
  private double number;
  private double firstValue = Double.NEGATIVE_INFINITY;
  private boolean firstOnlyRises = true;

  Scan(Input input, TextTable table, @Nullable TimeColumn time, double rateHz) throws IOException {
    this.input = input;
    this.table = table;
    this.time = time;
    counter = CounterColumn.find(input, table).orElse(null);
    signals =
        IntStream.range(0, table.columns().size())
            .filter(c -> table.columns().get(c).isEeg())
            .toArray();
    markers =
        Arrays.stream(table.having(Role.MARKER, Role.PINS))
            .mapToObj(c -> markerSource(c, rateHz))
            .toList();
    timeline = new Timeline(input, rateHz);
    fit = new ClockFit(input, rateHz, counter == null ? 0 : counter.lap());
    splices = new Splices(input, timeline, rateHz, Long.MAX_VALUE);
  }

  private MarkerSource markerSource(int column, double rateHz) {
    if (table.columns().get(column).role() == Role.PINS) {
      return new PinColumns(input, table, column, rateHz);
    }
    return OpenVibe.holdsEvents(table, column)
        ? new OpenVibe(input, table, rateHz)
        : new MarkerColumn(input, table, column, rateHz);
  }

  Timeline run() throws IOException {
    RowReader reader =
        new RowReader(input, table, cells -> markers.forEach(each -> each.add(rows, cells)));
    for (; reader.advance(); rows++) {
      place(reader, countedLoss(reader));
      emptyRowLine = reader.emptyRowLine();
      for (int column : signals) {
        double value = reader.number(column);
        if (column == 0) {
          firstOnlyRises &= value > firstValue;
          firstValue = value;
        }
      }
    }
    if (time == null) {
      splices.finish(rows);
    } else {
      time.setStart(timeline);
      fit.addTo(timeline);
    }
    markers.forEach(each -> each.addTo(timeline));
    warnOfShape();
    return timeline;
  }

  private long countedLoss(RowReader reader) {
    if (counter == null) {
      return 0;
    }
    double before = number;
    number = reader.number(counter.column());
    long loss = rows == 0 ? 0 : counter.loss(before, number);
    // With no time to check it, the same number twice is a repeat, not all but a lap lost.
    return time == null && loss != 0 && number == before ? ClockFit.UNKNOWN_LOSS : loss;
  }

  private void place(RowReader reader, long loss) {
    if (time != null) {
      seconds = time.seconds(reader, seconds);
      fit.add(seconds, loss);
    } else if (loss == ClockFit.UNKNOWN_LOSS) {
      input.warn("the sample numbers repeat or step back; the rows are read in their order");
    } else if (loss > 0) {
      splices.pause(rows, (double) loss);
    }
  }

  private void warnOfShape() {
    // Spreadsheets write a blank row so, and pandas a missing sample. Only a time or a count tells.
    if (emptyRowLine > 0 && time == null && counter == null) {
      input.warn(
          "line %d has only empty cells, and such rows are passed over; if they are missing samples, write NaN in them, or later phases are shifted"
              .formatted(emptyRowLine));
    }
    if (signals.length > rows && signals.length > MANY) {
      input.warn(
          "it has more columns than rows; if each row is a channel, start each with its name, or transpose it");
    }
    boolean unnamed = table.columns().get(0).equals(Column.unnamed(Role.SIGNAL));
    if (unnamed && firstOnlyRises && rows > MANY && signals.length > 1) {
      input.warn("column 1 only rises; if it is the time, add a header that says so");
    }
  }
}

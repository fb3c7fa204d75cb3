package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Contents;
import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A text file's signals and their rate. */
final class DelimitedContents implements Contents {
  private final Input input;
  private final TextTable table;
  private final int[] signalColumns;
  private final Optional<TimeColumn> time;
  private final double rateHz;

  DelimitedContents(Input input, TextTable table) throws IOException {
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
          table.having(Role.TIME).length == 0
              ? ""
              : ", and its times have no clear unit or step (a date must start with its year)";
      throw input.error("it states no sampling rate" + why + "; give it with --rate");
    }
    double hz = time.get().nominalHz();
    input.warn(
        "the rate of "
            + Numbers.precise(hz)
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
    return new Scan(input, table, time.orElse(null), rateHz).run();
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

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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A text file's signals and their rate. */
final class DelimitedContents implements Contents {
  private final Input input;
  private final TextTable table;
  private final int[] signalColumns;
  private final Optional<TimeColumn> time;
  private final double rateHz;

  /** Null until it is known, or where the rows need no correction. */
  private @Nullable Timeline daisyTimeline;

  DelimitedContents(Input input, TextTable table) throws IOException {
    this.input = input;
    this.table = table;
    signalColumns = table.having(Role.SIGNAL, Role.COUNTING_SIGNAL);
    if (signalColumns.length == 0) {
      throw input.error("no column holds a signal; head the channels' columns with their names");
    }
    Muse.refuseSnapshots(input, table);
    Double givenHz = input.options().rateHz();
    double statedHz = table.vendor().rateHz();
    double knownHz = Double.isNaN(statedHz) && givenHz != null ? givenHz : statedHz;
    time = TimeColumn.find(input, table, knownHz);
    rateHz = Double.isNaN(knownHz) ? measuredHz() : knownHz;
  }

  private boolean hasDaisyColumns() {
    return signalColumns.length == OpenBci.DAISY_CHANNELS && table.having(Role.PINS).length > 0;
  }

  private double measuredHz() throws IOException {
    // Over the dongle, a Daisy's counter goes in twos.
    if (hasDaisyColumns()
        && CounterColumn.find(input, table).filter(counter -> counter.step() == 2).isPresent()) {
      return OpenBci.DAISY_HZ;
    }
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
    // The user may name the counter too, or only the channels.
    int counters =
        input.options().channels().size() == signalColumns.length
            ? 0
            : table.having(Role.COUNTING_SIGNAL).length;
    List<String> given = input.namesForUnnamed(named ? 0 : signalColumns.length - counters);
    List<Signal> signals = new ArrayList<>();
    for (Column column : table.columns()) {
      if (column.role() == Role.COUNTING_SIGNAL) {
        String name = given.isEmpty() || counters > 0 ? "" : given.get(0);
        signals.add(new Signal(name, "counter", "uV", rateHz));
      } else if (column.role() == Role.SIGNAL) {
        String name = given.isEmpty() ? column.name() : given.get(signals.size() - counters);
        signals.add(
            new Signal(
                name,
                table.vendor().knowsItsChannels() ? "EEG" : "",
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
    Timeline timeline = new Scan(input, table, time.orElse(null), rateHz).run();
    if (rateHz == OpenBci.DAISY_HZ && hasDaisyColumns()) {
      daisyTimeline = timeline;
      input.warn(
          "a Daisy measures channels 9 to 16 4 ms before the others, so they are shifted to match");
    } else if (rateHz == OpenBci.DAISY_HZ
        && signalColumns.length == OpenBci.DAISY_CHANNELS
        && format().equals(OpenBci.FORMAT)) {
      input.warn(
          "a Daisy measures channels 9 to 16 4 ms apart from the others, and this file does not show which way; phases between the halves are off by 14 degrees at 10 Hz");
    }
    return timeline;
  }

  @Override
  public boolean usesMarkerColumns() {
    return table.vendor().has(input.options().markerColumns().toArray(String[]::new));
  }

  @Override
  public Rows rows(int[] signals, double[] factors) throws IOException {
    if (daisyTimeline == null) {
      return stored(signals, factors);
    }
    double[] ones = new double[signalColumns.length];
    Arrays.fill(ones, 1);
    return new DaisyRows(
        stored(IntStream.range(0, ones.length).toArray(), ones), daisyTimeline, signals, factors);
  }

  private Rows stored(int[] signals, double[] factors) throws IOException {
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

package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.clock.ClockFit;
import dev.phaselock.bridge.file.delimited.Column.Role;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A column that numbers the samples, and may start again after each lap.
 *
 * @param step 2 for a Cyton with a Daisy, which sends two packets for a sample
 * @param erratic whether it often repeats, so that its skips are not to be believed
 */
record CounterColumn(int column, int step, long lap, boolean erratic) {
  private static final int SAMPLE_ROWS = 5000;

  static Optional<CounterColumn> find(Input input, TextTable table) throws IOException {
    int[] columns = table.having(Role.COUNTER, Role.COUNTING_SIGNAL);
    if (columns.length == 0) {
      return Optional.empty();
    }
    DoubleStream.Builder read = DoubleStream.builder();
    RowReader rows = new RowReader(input, table);
    for (int i = 0; i < SAMPLE_ROWS && rows.advance(); i++) {
      read.add(table.style().parse(rows.text(columns[0])));
    }
    double[] values = read.build().toArray();
    for (int step : new int[] {1, 2}) {
      long regular =
          IntStream.range(1, values.length).filter(i -> values[i] - values[i - 1] == step).count();
      if (regular > 0.6 * (values.length - 1)) {
        long lap = lap(values, step);
        long still =
            IntStream.range(1, values.length).filter(i -> values[i] == values[i - 1]).count();
        return Optional.of(new CounterColumn(columns[0], step, lap, still > values.length / 100));
      }
    }
    return Optional.empty();
  }

  private static long lap(double[] values, int step) {
    if (IntStream.range(1, values.length).noneMatch(i -> values[i] < values[i - 1])) {
      return ClockFit.ENDLESS;
    }
    double high = Arrays.stream(values).max().orElseThrow();
    double low = Arrays.stream(values).min().orElseThrow();
    // A byte's last values may be among those lost.
    return Math.max(1, (long) (high > 200 && high < 256 ? 256 : high - low + step) / step);
  }

  /** The samples missing between two values, short of whole laps. */
  long loss(double before, double after) {
    double missing = (after - before) / step - 1;
    missing = missing < 0 && lap != ClockFit.ENDLESS ? missing + lap : missing;
    return missing >= 0 && missing < lap && missing == Math.rint(missing)
        ? (long) missing
        : ClockFit.UNKNOWN_LOSS;
  }
}

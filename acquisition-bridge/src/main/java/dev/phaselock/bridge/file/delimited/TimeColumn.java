package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.NominalRate;
import dev.phaselock.bridge.file.delimited.Column.Role;
import dev.phaselock.bridge.text.Decimals;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * A column of time stamps: numbers in seconds or a fraction of them, ISO dates, or times of day.
 */
final class TimeColumn {
  private static final int SAMPLE_ROWS = 20_000;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)[T ])?(\\d\\d?):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)(Z|[+-]\\d\\d:?\\d\\d)?");
  private static final Map<String, Double> SECONDS =
      Map.of(
          "s", 1.0, "sec", 1.0, "second", 1.0, "seconds", 1.0, "ms", 1e-3, "us", 1e-6, "µs", 1e-6,
          "ns", 1e-9);
  private static final double[] SCALES = {1, 1e-3, 1e-6, 1e-9};
  private static final int LONGEST_FILLED = 60;
  private static final double DAY_SECONDS = 86_400;

  /** A column without a unit is in seconds only if that gives more than this rate. */
  private static final double LEAST_GUESSED_HZ = 20;

  private final Input input;
  private final TextTable table;
  private final int column;
  private double[] head = {};
  private double scale = Double.NaN;
  private boolean dated;

  private TimeColumn(Input input, TextTable table, int column) {
    this.input = input;
    this.table = table;
    this.column = column;
  }

  /** Whether the cell is a time on any reading: a clock's text, or Unix time from 2001 to 2096. */
  static boolean isTime(String cell, NumberStyle style) {
    return !Double.isNaN(unixScale(style.parse(cell))) || isClock(cell);
  }

  static boolean isClock(String cell) {
    return CLOCK.matcher(cell).matches();
  }

  /**
   * The best column whose stamps can be used. One with a date is better than one without.
   *
   * @param rateHz the known rate, or NaN
   */
  static Optional<TimeColumn> find(Input input, TextTable table, double rateHz) throws IOException {
    Optional<TimeColumn> best = Optional.empty();
    int[] columns = table.having(Role.TIME);
    for (int i = 0;
        i < Math.min(columns.length, 3) && !best.filter(time -> time.dated).isPresent();
        i++) {
      TimeColumn time = new TimeColumn(input, table, columns[i]);
      if (time.survey(rateHz) && (best.isEmpty() || time.dated)) {
        best = Optional.of(time);
      }
    }
    if (best.isEmpty() && columns.length > 0) {
      input.warn(
          "the times in column "
              + (columns[0] + 1)
              + " do not fit the rate, so gaps cannot be found from them");
    }
    return best;
  }

  /** Samples that a counter shows to be missing get stamps too, or they would lower the rate. */
  double nominalHz() throws IOException {
    CounterColumn counter =
        CounterColumn.find(input, table).filter(each -> !each.erratic()).orElse(null);
    DoubleStream.Builder all = DoubleStream.builder();
    RowReader rows = new RowReader(input, table);
    double number = Double.NaN;
    double last = 0;
    for (int i = 0; i < SAMPLE_ROWS && rows.advance(); i++) {
      double seconds = seconds(rows, last);
      if (counter != null) {
        double before = number;
        number = rows.number(counter.column());
        long loss = counter.loss(before, number);
        for (int k = 1; k <= loss && loss <= LONGEST_FILLED; k++) {
          all.add(last + (seconds - last) * k / (loss + 1));
        }
      }
      all.add(seconds);
      last = seconds;
    }
    return NominalRate.of(input, all.build().toArray());
  }

  double stepSeconds() {
    return NominalRate.step(head) * scale;
  }

  void setStart(Timeline timeline) {
    if (dated) {
      timeline.startAt(Instant.EPOCH.plusNanos(Math.round(head[0] * scale * 1e6) * 1000));
    }
  }

  /** The seconds since the first row. A time of day is taken on the day nearest the last row's. */
  double seconds(RowReader row, double lastSeconds) {
    double stamp = stamp(row.text(column));
    double seconds = dated && stamp == 0 ? lastSeconds : (stamp - head[0]) * scale;
    if (Double.isNaN(seconds)) {
      throw row.error(column, "is not a time; correct it, or remove the line");
    }
    return dated || row.text(column).indexOf(':') < 0
        ? seconds
        : seconds + DAY_SECONDS * Math.rint((lastSeconds - seconds) / DAY_SECONDS);
  }

  private boolean survey(double rateHz) throws IOException {
    DoubleStream.Builder stamps = DoubleStream.builder();
    RowReader rows = new RowReader(input, table);
    boolean clock = false;
    for (int i = 0; i < SAMPLE_ROWS && rows.advance(); i++) {
      stamps.add(stamp(rows.text(column)));
      clock |= rows.text(column).indexOf(':') >= 0;
    }
    head = stamps.build().filter(Double::isFinite).toArray();
    if (head.length < 2) {
      return false;
    }
    if (head[0] == 0 && !Double.isNaN(unixScale(head[1]))) {
      // OpenBCI's GUI may start with a row of zeros.
      head[0] = head[1];
    }
    double step = NominalRate.step(head);
    String unit = table.columns().get(column).unit().toLowerCase(Locale.ROOT);
    scale = clock ? 1 : SECONDS.getOrDefault(unit, unixScale(head[0]));
    if (Double.isNaN(scale) && Double.isNaN(rateHz)) {
      scale = 1 / step > LEAST_GUESSED_HZ ? 1 : Double.NaN;
    } else if (Double.isNaN(scale)) {
      scale =
          Arrays.stream(SCALES)
              .filter(each -> fits(step * each, rateHz))
              .findFirst()
              .orElse(Double.NaN);
    }
    dated = unixScale(head[0] * scale) == 1;
    double hz = 1 / (step * scale);
    return Double.isNaN(rateHz) ? Limits.allowsRate(hz) : fits(step * scale, rateHz);
  }

  private static boolean fits(double stepSeconds, double rateHz) {
    return stepSeconds * rateHz > 0.7 && stepSeconds * rateHz < 1.4;
  }

  private static double unixScale(double value) {
    for (double scale : SCALES) {
      if (value * scale >= 1e9 && value * scale < 4e9) {
        return scale;
      }
    }
    return Double.NaN;
  }

  private double stamp(String cell) {
    if (cell.indexOf(':') < 0) {
      return table.style().parse(cell);
    }
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches()) {
      return Double.NaN;
    }
    double seconds = Decimals.parse(clock.group(6).replace(',', '.'));
    if (clock.group(1) == null) {
      return 3600.0 * whole(clock, 4) + 60.0 * whole(clock, 5) + seconds;
    }
    try {
      ZoneId zone = clock.group(7) == null ? input.options().zone() : ZoneId.of(clock.group(7));
      LocalDateTime minute =
          LocalDateTime.of(
              whole(clock, 1), whole(clock, 2), whole(clock, 3), whole(clock, 4), whole(clock, 5));
      return minute.atZone(zone).toEpochSecond() + seconds;
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  private static int whole(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}

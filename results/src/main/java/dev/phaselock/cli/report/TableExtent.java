package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.ResultType;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;

/**
 * How much a result file holds, in any format.
 *
 * @param start its first row's sample, or a group's time in seconds; NaN if the rows have neither
 * @param end the same for its last row
 */
public record TableExtent(long rows, double start, double end) {
  private static final List<String> SAMPLES = List.of("sample", "start_sample", "onset_sample");
  private static final String TIME = "start_time";

  /** Reads the whole file. */
  public static TableExtent of(Path file, ResultType<?> type, Format format) throws IOException {
    Counter counter = new Counter();
    try (ResultFile open = open(file, type, format)) {
      open.readAll(counter::add);
      return new TableExtent(counter.rows, counter.start, counter.end);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** The file need not have its final name. */
  private static ResultFile open(Path file, ResultType<?> type, Format format) throws IOException {
    return switch (format) {
      case CSV -> new CsvFile(file);
      case AVRO -> new AvroFile(file, type.topic());
      case PARQUET -> new ParquetFile(file);
    };
  }

  private static final class Counter {
    long rows;
    double start = Double.NaN;
    double end = Double.NaN;
    int sample = -1;
    int time = -1;

    void add(Row row) {
      if (rows == 0) {
        sample = SAMPLES.stream().mapToInt(row.columns()::indexOf).max().orElse(-1);
        time = row.columns().indexOf(TIME);
      }
      if (sample >= 0) {
        end = row.number(sample);
      } else if (time >= 0) {
        end = (double) Instant.parse(row.text(time)).toEpochMilli() / 1000;
      }
      start = rows++ == 0 ? end : start;
    }
  }
}

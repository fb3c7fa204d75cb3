package dev.phaselock.jobs.output;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Writes sorted records as rows. Spans of different bands overlap in time, so their rows are
 * interleaved.
 */
final class RowMerger<W extends Cells & Closeable> implements SortedSpool.Taker, Closeable {
  /** Starts the file, once the first record has shown its columns. */
  interface Opener<W> {
    W open(List<Table.Column> columns) throws IOException;
  }

  private record Pending(long order, long arrival, Table table, int step) {}

  private final ResultType<?> type;
  private final Opener<W> opener;
  private final RecordCodec codec = new RecordCodec();
  private final PriorityQueue<Pending> pending =
      new PriorityQueue<>(
          Comparator.comparingLong(Pending::order).thenComparingLong(Pending::arrival));
  private @Nullable W writer;
  private List<Table.Column> columns = List.of();
  private long arrivals;

  RowMerger(ResultType<?> type, Opener<W> opener) {
    this.type = type;
    this.opener = opener;
  }

  @Override
  public void take(SortedSpool.Entry entry) throws IOException {
    Table table;
    try {
      table = Table.of(codec.decode(entry.value(), type.topic().newRecord()));
    } catch (MalformedRecordException e) {
      throw new IOException(e);
    }
    if (writer == null) {
      columns = table.columns();
      writer = opener.open(columns);
    } else if (!table.columns().equals(columns)) {
      throw new InputException(
          "the records of %s have different measures, as after a change of the configuration, and fit no one table; use --format avro"
              .formatted(type.label()));
    }
    writeBefore(entry.order(), writer);
    pending.add(new Pending(entry.order(), arrivals++, table, 0));
  }

  private void writeBefore(long order, Cells cells) {
    while (!pending.isEmpty() && pending.element().order() < order) {
      Pending next = pending.remove();
      next.table().write(next.step(), cells);
      if (next.step() + 1 < next.table().steps()) {
        pending.add(
            new Pending(
                next.order() + next.table().samplesPerStep(),
                next.arrival(),
                next.table(),
                next.step() + 1));
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (writer != null) {
      try (W open = writer) {
        writeBefore(Long.MAX_VALUE, open);
      }
    }
  }
}

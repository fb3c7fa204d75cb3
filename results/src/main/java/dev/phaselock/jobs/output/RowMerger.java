package dev.phaselock.jobs.output;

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
  /** Starts the file, in place of any earlier one. */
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
  private List<Table.Column> columns;
  private boolean outgrown;
  private long arrivals;

  private RowMerger(ResultType<?> type, List<Table.Column> columns, Opener<W> opener) {
    this.type = type;
    this.columns = columns;
    this.opener = opener;
  }

  /**
   * Writes the file. After a change of the measures, later records have columns that the first
   * lacks. The file is then written again with all of them, and a record leaves empty those that it
   * lacks.
   */
  static <W extends Cells & Closeable> void write(
      ResultType<?> type, SortedSpool records, Opener<W> opener) throws IOException {
    RowMerger<W> first = new RowMerger<>(type, List.of(), opener);
    try (first) {
      records.read(first);
    }
    if (first.outgrown) {
      try (RowMerger<W> again = new RowMerger<>(type, first.columns, opener)) {
        records.read(again);
      }
    }
  }

  @Override
  public void take(SortedSpool.Entry entry) throws IOException {
    Table table;
    try {
      table = Table.of(codec.decode(entry.value(), type.topic().newRecord()));
    } catch (MalformedRecordException e) {
      throw new IOException(e);
    }
    List<Table.Column> own = table.columns();
    if (!own.equals(columns)) {
      List<Table.Column> all = PaddedTable.union(columns, own);
      outgrown |= writer != null && all.size() > columns.size();
      columns = all;
      table = all.equals(own) ? table : new PaddedTable(table, all);
    }
    if (outgrown) {
      return;
    }
    if (writer == null) {
      writer = opener.open(columns);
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

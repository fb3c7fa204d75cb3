package dev.phaselock.jobs.output;

import java.util.ArrayList;
import java.util.List;

/**
 * A table's rows among more columns, which it leaves empty. Only columns of numbers come and go.
 */
record PaddedTable(Table table, List<Column> columns) implements Table {
  /**
   * The columns of both. A new one stands before the next of its own table's that is known, or else
   * last.
   */
  static List<Column> union(List<Column> known, List<Column> more) {
    List<Column> all = new ArrayList<>(known);
    int before = all.size();
    for (int i = more.size() - 1; i >= 0; i--) {
      if (all.contains(more.get(i))) {
        before = all.indexOf(more.get(i));
      } else {
        all.add(before, more.get(i));
      }
    }
    return all;
  }

  @Override
  public int steps() {
    return table.steps();
  }

  @Override
  public int samplesPerStep() {
    return table.samplesPerStep();
  }

  @Override
  public void write(int step, Cells cells) {
    table.write(
        step, new Row(table.columns().stream().mapToInt(columns::indexOf).toArray(), cells));
  }

  /** Gathers a row, since the table's order of columns need not be the file's. */
  private final class Row implements Cells {
    private final int[] places;
    private final Cells out;
    private final List<Runnable> row = new ArrayList<>();
    private int next;

    Row(int[] places, Cells out) {
      this.places = places;
      this.out = out;
      for (Column column : columns) {
        row.add(
            column.type() == Type.REAL ? () -> out.real(Double.NaN) : () -> out.value(Float.NaN));
      }
    }

    @Override
    public void text(String text) {
      row.set(places[next++], () -> out.text(text));
    }

    @Override
    public void integer(long value) {
      row.set(places[next++], () -> out.integer(value));
    }

    @Override
    public void real(double value) {
      row.set(places[next++], () -> out.real(value));
    }

    @Override
    public void value(float value) {
      row.set(places[next++], () -> out.value(value));
    }

    @Override
    public void flag(boolean value) {
      row.set(places[next++], () -> out.flag(value));
    }

    @Override
    public void endRow() {
      row.forEach(Runnable::run);
      out.endRow();
      next = 0;
    }
  }
}

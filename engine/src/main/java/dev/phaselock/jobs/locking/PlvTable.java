package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.jobs.locking.internal.LockingColumns;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;

/** The rows of {@code plv}. */
record PlvTable(PlvWindow window) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "band", "channel_a", "channel_b"),
        Column.of(Type.INTEGER, "start_sample"),
        Column.of(Type.REAL, "start_s"),
        Column.of(Type.TEXT, "label"),
        new LockingColumns(window).columns());
  }

  @Override
  public void write(int step, Cells cells) {
    LockingColumns values = new LockingColumns(window);
    new Pairs(window.getChannels().size(), window.getPairs())
        .forEach(
            (pair, a, b) -> {
              cells.text(window.getSubject());
              cells.text(window.getRecording());
              cells.text(window.getBand());
              cells.text(window.getChannels().get(a));
              cells.text(window.getChannels().get(b));
              cells.integer(window.getStartSample());
              cells.real(window.getStartSample() / window.getRateHz());
              cells.text(window.getLabel());
              values.write(pair, window.getSettled().get(a) && window.getSettled().get(b), cells);
            });
  }
}

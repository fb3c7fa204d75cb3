package dev.phaselock.jobs.summary;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.PlvSummary;
import java.util.List;

/** The rows of {@code summary-plv}. */
record PlvSummaryTable(PlvSummary summary) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "label", "band", "channel_a", "channel_b"),
        SummaryColumns.plvColumns(),
        new SummaryColumns(summary).furtherColumns());
  }

  @Override
  public void write(int step, Cells cells) {
    SummaryColumns values = new SummaryColumns(summary);
    for (int row = 0; row < values.rows(); row++) {
      cells.text(summary.getSubject());
      cells.text(summary.getRecording());
      cells.text(summary.getLabel());
      cells.text(summary.getBand());
      cells.text(values.name(row, 0));
      cells.text(values.name(row, 1));
      values.writePlv(row, cells);
      values.writeFurther(row, cells);
    }
  }
}

package dev.phaselock.jobs.summary;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.InterPlvSummary;
import java.util.List;

/** The rows of {@code summary-inter-plv}. */
record InterPlvSummaryTable(InterPlvSummary summary) implements Table {
  @Override
  public List<Column> columns() {
    return Column.joined(
        Column.of(
            Type.TEXT,
            "group",
            "label",
            "band",
            "subject_a",
            "channel_a",
            "subject_b",
            "channel_b"),
        SummaryColumns.plvColumns(),
        Column.of(Type.TEXT, "recording_a", "recording_b"),
        Column.of(Type.FLAG, "pseudo"),
        new SummaryColumns(summary).furtherColumns());
  }

  @Override
  public void write(int step, Cells cells) {
    SummaryColumns values = new SummaryColumns(summary);
    for (int row = 0; row < values.rows(); row++) {
      List<Integer> members = summary.getMembers().subList(2 * row, 2 * row + 2);
      cells.text(summary.getGroup());
      cells.text(summary.getLabel());
      cells.text(summary.getBand());
      for (int end = 0; end < 2; end++) {
        cells.text(summary.getSubjects().get(members.get(end)));
        cells.text(values.name(row, end));
      }
      values.writePlv(row, cells);
      members.forEach(member -> cells.text(summary.getRecordings().get(member)));
      cells.flag(summary.getPseudo());
      values.writeFurther(row, cells);
    }
  }
}

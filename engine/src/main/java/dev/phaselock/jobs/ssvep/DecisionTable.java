package dev.phaselock.jobs.ssvep;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.Decision;
import java.util.List;

/** The row of one decision. */
record DecisionTable(Decision decision) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.INTEGER, "onset_sample"),
        Column.of(Type.TEXT, "method", "target", "expected"),
        Column.of(Type.VALUE, "score", "margin", "probability"),
        Column.of(Type.REAL, "window_s"));
  }

  @Override
  public void write(int step, Cells cells) {
    cells.text(decision.getSubject());
    cells.text(decision.getRecording());
    cells.integer(decision.getOnsetSample());
    cells.text(decision.getMethod());
    cells.text(decision.getTarget());
    cells.text(decision.getExpected());
    cells.value(decision.getScore());
    cells.value(decision.getMargin());
    cells.value(decision.getProbability());
    cells.real(decision.getWindowS());
    cells.endRow();
  }
}

package dev.phaselock.jobs.causal;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.Trigger;
import java.util.List;

/** The row of one trigger. */
record TriggerTable(Trigger trigger) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel", "band"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s"),
        Column.of(Type.VALUE, "error_deg", "target_deg", "amplitude_uv"));
  }

  @Override
  public void write(int step, Cells cells) {
    cells.text(trigger.getSubject());
    cells.text(trigger.getRecording());
    cells.text(trigger.getChannel());
    cells.text(trigger.getBand());
    cells.integer(trigger.getSample());
    cells.real(trigger.getTimeS());
    cells.value(trigger.getErrorDeg());
    cells.value(trigger.getTargetDeg());
    cells.value(trigger.getAmplitudeUv());
    cells.endRow();
  }
}

package dev.phaselock.jobs.causal;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.TriggerHit;
import java.util.List;

/** The row of {@code trigger-hits}. */
record HitTable(TriggerHit hit) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel", "band"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s"),
        Column.of(Type.VALUE, "error_deg", "target_deg", "phase_deg", "miss_deg", "amplitude_uv"),
        Column.of(Type.FLAG, "clean"));
  }

  @Override
  public void write(int step, Cells cells) {
    cells.text(hit.getSubject());
    cells.text(hit.getRecording());
    cells.text(hit.getChannel());
    cells.text(hit.getBand());
    cells.integer(hit.getSample());
    cells.real(hit.getTimeS());
    cells.value(hit.getErrorDeg());
    cells.value(hit.getTargetDeg());
    cells.value(hit.getPhaseDeg());
    cells.value(SampleClock.wrapped(hit.getPhaseDeg() - hit.getTargetDeg()));
    cells.value(hit.getAmplitudeUv());
    cells.flag(hit.getClean());
    cells.endRow();
  }
}

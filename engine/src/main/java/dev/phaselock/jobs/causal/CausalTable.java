package dev.phaselock.jobs.causal;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.CausalPhase;
import java.util.List;

/** The rows of {@code causal}. */
record CausalTable(CausalPhase phase) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel", "band"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s", "ahead_s"),
        Column.of(Type.VALUE, "phase_deg", "amplitude_uv", "error_deg"),
        Column.of(Type.FLAG, "settled", "rhythm"));
  }

  @Override
  public void write(int step, Cells cells) {
    for (int c = 0; c < phase.getChannels().size(); c++) {
      cells.text(phase.getSubject());
      cells.text(phase.getRecording());
      cells.text(phase.getChannels().get(c));
      cells.text(phase.getBand());
      cells.integer(phase.getSample());
      cells.real(phase.getSample() / phase.getRateHz());
      cells.real(phase.getAheadS());
      cells.value(phase.getPhaseDeg().get(c));
      cells.value(phase.getAmplitudeUv().get(c));
      cells.value(phase.getErrorDeg().get(c));
      cells.flag(phase.getSettled().get(c));
      cells.flag(phase.getRhythm().get(c));
      cells.endRow();
    }
  }
}

package dev.phaselock.jobs.epochs;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.EpochPhase;
import java.util.List;

/** The rows of {@code epoch-phase}. */
record EpochPhaseTable(EpochPhase phase) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "label", "channel"),
        Column.of(Type.REAL, "frequency_hz", "latency_s"),
        Column.of(Type.INTEGER, "trials"),
        Column.of(Type.VALUE, "itpc", "phase_deg", "amplitude_uv", "chance_itpc"),
        Column.of(Type.INTEGER, "left_out"));
  }

  @Override
  public void write(int step, Cells cells) {
    for (int c = 0; c < phase.getChannels().size(); c++) {
      cells.text(phase.getSubject());
      cells.text(phase.getRecording());
      cells.text(phase.getLabel());
      cells.text(phase.getChannels().get(c));
      cells.real(phase.getFrequencyHz());
      cells.real(phase.getLatencyS());
      cells.integer(phase.getTrials().get(c));
      cells.value(phase.getItpc().get(c));
      cells.value(phase.getPhaseDeg().get(c));
      cells.value(phase.getAmplitudeUv().get(c));
      cells.value(phase.getChanceItpc().get(c));
      cells.integer(phase.getAllTrials() - phase.getTrials().get(c));
      cells.endRow();
    }
  }
}

package dev.phaselock.jobs.phase;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.List;

/** The rows of {@code phase}. */
record PhaseTable(PhaseWindow window) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel"),
        Column.of(Type.REAL, "frequency_hz"),
        Column.of(Type.INTEGER, "sample"),
        Column.of(Type.REAL, "time_s"),
        Column.of(Type.VALUE, "phase_deg", "amplitude_uv", "locked_phase_deg"));
  }

  @Override
  public void write(int step, Cells cells) {
    int perChannel = window.getPhaseDeg().size() / window.getChannels().size();
    for (int i = 0; i < window.getPhaseDeg().size(); i++) {
      cells.text(window.getSubject());
      cells.text(window.getRecording());
      cells.text(window.getChannels().get(i / perChannel));
      cells.real(
          window.getPeakHz().isEmpty()
              ? window.getFrequenciesHz().get(i % perChannel)
              : window.getPeakHz().get(i).doubleValue());
      cells.integer(window.getSample());
      cells.real(window.getSample() / window.getRateHz());
      cells.value(window.getPhaseDeg().get(i));
      cells.value(window.getAmplitudeUv().get(i));
      cells.value(window.getLockedPhaseDeg().get(i));
      cells.endRow();
    }
  }
}

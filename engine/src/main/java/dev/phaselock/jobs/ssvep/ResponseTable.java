package dev.phaselock.jobs.ssvep;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.TrialResponse;
import java.util.List;

/** The rows of one trial, one for each lead. */
record ResponseTable(TrialResponse response) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel"),
        Column.of(Type.REAL, "frequency_hz"),
        Column.of(Type.INTEGER, "onset_sample"),
        Column.of(Type.TEXT, "label"),
        Column.of(Type.VALUE, "phase_deg", "amplitude_uv"));
  }

  @Override
  public void write(int step, Cells cells) {
    for (int c = 0; c < response.getChannels().size(); c++) {
      cells.text(response.getSubject());
      cells.text(response.getRecording());
      cells.text(response.getChannels().get(c));
      cells.real(response.getFrequencyHz());
      cells.integer(response.getOnsetSample());
      cells.text(response.getLabel());
      cells.value(response.getPhaseDeg().get(c));
      cells.value(response.getAmplitudeUv().get(c));
      cells.endRow();
    }
  }
}

package dev.phaselock.jobs.locking;

import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.InterTrialCoherence;
import java.util.List;

/** The rows of {@code itpc}. */
record ItpcTable(InterTrialCoherence coherence) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "label", "channel"),
        Column.of(Type.REAL, "frequency_hz"),
        Column.of(Type.INTEGER, "trials"),
        Column.of(Type.VALUE, "itpc", "phase_deg", "chance_itpc"));
  }

  @Override
  public void write(int step, Cells cells) {
    int frequencies = coherence.getFrequenciesHz().size();
    for (int i = 0; i < coherence.getItpc().size(); i++) {
      cells.text(coherence.getSubject());
      cells.text(coherence.getRecording());
      cells.text(coherence.getLabel());
      cells.text(coherence.getChannels().get(i / frequencies));
      cells.real(coherence.getFrequenciesHz().get(i % frequencies));
      cells.integer(coherence.getTrials().get(i / frequencies));
      cells.value(coherence.getItpc().get(i));
      cells.value(coherence.getPhaseDeg().get(i));
      cells.value(coherence.getChanceItpc().get(i));
      cells.endRow();
    }
  }
}

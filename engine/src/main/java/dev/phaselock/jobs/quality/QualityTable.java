package dev.phaselock.jobs.quality;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.Arrays;
import java.util.List;

/** The rows of {@code quality}. */
record QualityTable(QualityWindow window) implements Table {
  private static final List<String> STATES =
      Arrays.stream(ChannelState.values()).map(ChannelState::label).toList();

  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "channel"),
        Column.of(Type.INTEGER, "start_sample", "length"),
        Column.of(Type.VALUE, "rms_uv", "mains_uv"),
        Column.of(Type.TEXT, "state"),
        Column.of(Type.REAL, "time_s", "mains_hz"));
  }

  @Override
  public void write(int step, Cells cells) {
    for (int c = 0; c < window.getChannels().size(); c++) {
      cells.text(window.getSubject());
      cells.text(window.getRecording());
      cells.text(window.getChannels().get(c));
      cells.integer(window.getStartSample());
      cells.integer(window.getLength());
      cells.value(window.getRmsUv().get(c));
      cells.value(window.getMainsUv().get(c));
      cells.text(STATES.get(window.getStates().get(c)));
      cells.real(window.getStartSample() / window.getRateHz());
      cells.real(window.getMainsHz() > 0 ? window.getMainsHz() : Double.NaN);
      cells.endRow();
    }
  }
}

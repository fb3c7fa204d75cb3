package dev.phaselock.jobs.output;

import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;

/** The rows of {@code plv}. */
record PlvTable(PlvWindow window) implements Table {
  @Override
  public List<Column> columns() {
    return Column.ofRecording(
        Column.of(Type.TEXT, "band", "channel_a", "channel_b"),
        Column.of(Type.INTEGER, "start_sample"),
        Column.of(Type.REAL, "start_s"),
        Column.of(Type.TEXT, "label"),
        Column.of(Type.VALUE, "plv", "phase_diff_deg"),
        Column.of(Type.FLAG, "settled"));
  }

  @Override
  public void write(int step, Cells cells) {
    List<Integer> listed = window.getPairs();
    for (int pair = 0; pair < listed.size() / 2; pair++) {
      write(pair, listed.get(2 * pair), listed.get(2 * pair + 1), cells);
    }
    for (int a = 0, pair = 0; listed.isEmpty() && a < window.getChannels().size(); a++) {
      for (int b = a + 1; b < window.getChannels().size(); b++) {
        write(pair++, a, b, cells);
      }
    }
  }

  private void write(int pair, int a, int b, Cells cells) {
    cells.text(window.getSubject());
    cells.text(window.getRecording());
    cells.text(window.getBand());
    cells.text(window.getChannels().get(a));
    cells.text(window.getChannels().get(b));
    cells.integer(window.getStartSample());
    cells.real(window.getStartSample() / window.getRateHz());
    cells.text(window.getLabel());
    cells.value(window.getPlv().get(pair));
    cells.value(window.getPhaseDiffDeg().get(pair));
    cells.flag(window.getSettled().get(a) && window.getSettled().get(b));
    cells.endRow();
  }
}

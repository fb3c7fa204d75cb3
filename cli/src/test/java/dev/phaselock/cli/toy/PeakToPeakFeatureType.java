package dev.phaselock.cli.toy;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.Cells;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;

/** The toy feature's registration. Only a class path that names it as a service has the feature. */
public final class PeakToPeakFeatureType implements FeatureType {
  private static final ResultType<PeakToPeakWindow> WINDOWS =
      new ResultType<>(
          "peak-to-peak",
          PeakToPeakWindow::new,
          window ->
              ResultType.Position.ofRecording(
                  window.getSubject(), window.getRecording(), window.getStartSample()),
          WindowTable::new);

  @Override
  public String key() {
    return "peak-to-peak";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    int window = section.allowing("samples").get("samples").integer(1, 1_000_000);
    return (layout, output) -> new PeakToPeakStage(window, layout, output);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }

  private record WindowTable(PeakToPeakWindow window) implements Table {
    @Override
    public List<Column> columns() {
      return Column.ofRecording(
          Column.of(Type.INTEGER, "start_sample"), Column.of(Type.VALUE, "range_uv"));
    }

    @Override
    public void write(int step, Cells cells) {
      cells.text(window.getSubject());
      cells.text(window.getRecording());
      cells.integer(window.getStartSample());
      cells.value(window.getRangeUv());
      cells.endRow();
    }
  }
}

package dev.phaselock.jobs.locking;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.List;

/** Registers the {@code plv} section. */
public final class PlvFeatureType implements FeatureType {
  private static final ResultType<PlvWindow> WINDOWS =
      new ResultType<>(
          "plv",
          PlvWindow::new,
          window ->
              Position.ofRecording(
                  window.getSubject(), window.getRecording(), window.getStartSample()),
          PlvTable::new);

  @Override
  public String key() {
    return "plv";
  }

  @Override
  public List<String> inputs() {
    return List.of("analytic");
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new PlvFeature(section, earlier);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }
}

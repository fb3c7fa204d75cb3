package dev.phaselock.jobs.phase;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.PhaseWindow;
import java.util.List;

/** Registers the {@code phase} section. */
public final class PhaseFeatureType implements FeatureType {
  private static final ResultType<PhaseWindow> WINDOWS =
      new ResultType<>(
          "phase",
          PhaseWindow::new,
          window ->
              Position.ofRecording(window.getSubject(), window.getRecording(), window.getSample()),
          PhaseTable::new);

  @Override
  public String key() {
    return "phase";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new PhaseFeature(section);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }
}

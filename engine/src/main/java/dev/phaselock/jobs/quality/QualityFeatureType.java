package dev.phaselock.jobs.quality;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stages;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;

/**
 * Registers the {@code quality} section and its result. The check itself needs the channels before
 * they are referenced, so it runs where the leads are made, with or without the section.
 */
public final class QualityFeatureType implements FeatureType {
  private static final ResultType<QualityWindow> WINDOWS =
      new ResultType<>(
          "quality",
          QualityWindow::new,
          window ->
              Position.ofRecording(
                  window.getSubject(), window.getRecording(), window.getStartSample()),
          QualityTable::new);

  @Override
  public String key() {
    return "quality";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return (layout, output) -> new Stages(List.of());
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }
}

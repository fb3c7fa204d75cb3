package dev.phaselock.jobs.quality;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.QualityAction;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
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
    return new Feature() {
      @Override
      public Stage open(Layout layout, Output output) {
        return new Stages(List.of());
      }

      @Override
      public List<String> notes() {
        return earlier.leads().quality() == QualityAction.REJECT
            ? List.of(
                "Quality: marked samples are left out, and every result waits 0.4 to 0.6 s longer.")
            : List.of();
      }
    };
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }
}

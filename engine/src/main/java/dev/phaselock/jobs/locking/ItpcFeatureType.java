package dev.phaselock.jobs.locking;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.InterTrialCoherence;
import java.util.List;

/** Registers the {@code itpc} section. */
public final class ItpcFeatureType implements FeatureType {
  private static final ResultType<InterTrialCoherence> COHERENCES =
      new ResultType<>(
          "itpc",
          InterTrialCoherence::new,
          coherence ->
              Position.ofRecording(
                  coherence.getSubject(), coherence.getRecording(), coherence.getSample()),
          ItpcTable::new);

  @Override
  public String key() {
    return "itpc";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new ItpcFeature(section);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(COHERENCES);
  }
}

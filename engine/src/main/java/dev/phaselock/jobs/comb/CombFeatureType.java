package dev.phaselock.jobs.comb;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.CombSpan;
import java.util.List;

/** Registers the {@code comb} section. */
public final class CombFeatureType implements FeatureType {
  private static final ResultType<CombSpan> SPANS =
      new ResultType<>(
          "comb",
          CombSpan::new,
          span ->
              Position.ofRecording(span.getSubject(), span.getRecording(), span.getFirstSample()),
          CombTable::new);

  @Override
  public String key() {
    return "comb";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new CombFeature(section);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(SPANS);
  }
}

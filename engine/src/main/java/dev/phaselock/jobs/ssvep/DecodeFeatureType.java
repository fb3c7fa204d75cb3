package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.TrialResponse;
import java.util.List;

/** Registers the {@code decode} section. */
public final class DecodeFeatureType implements FeatureType {
  private static final ResultType<TrialResponse> RESPONSES =
      new ResultType<>(
          "responses",
          TrialResponse::new,
          response ->
              Position.ofRecording(
                  response.getSubject(), response.getRecording(), response.getOnsetSample()),
          ResponseTable::new);

  private static final ResultType<Decision> DECISIONS =
      new ResultType<>(
          "decisions",
          Decision::new,
          decision ->
              Position.ofRecording(
                  decision.getSubject(), decision.getRecording(), decision.getOnsetSample()),
          DecisionTable::new);

  @Override
  public String key() {
    return "decode";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new DecodeFeature(section, earlier);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(RESPONSES, DECISIONS);
  }
}

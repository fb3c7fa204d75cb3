package dev.phaselock.jobs.summary;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.InterPlvSummary;
import dev.phaselock.schemas.avro.PlvSummary;
import java.util.List;

/** Registers the {@code summary} section. */
public final class SummaryFeatureType implements FeatureType {
  private static final List<ResultType<?>> RESULTS =
      List.of(
          new ResultType<>(
              "summary-plv",
              PlvSummary::new,
              summary ->
                  Position.ofRecording(
                      summary.getSubject(), summary.getRecording(), summary.getStartSample()),
              PlvSummaryTable::new),
          new ResultType<>(
              "summary-inter-plv",
              InterPlvSummary::new,
              summary -> Position.ofGroup(summary.getGroup(), summary.getTimeUs()),
              InterPlvSummaryTable::new));

  @Override
  public String key() {
    return "summary";
  }

  @Override
  public List<String> inputs() {
    return List.of("analytic", "plv");
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new SummaryFeature(section, earlier);
  }

  @Override
  public List<ResultType<?>> results() {
    return RESULTS;
  }
}

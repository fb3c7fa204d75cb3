package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;

/** Registers the {@code alerts} section, whose only results are events. */
public final class AlertsFeatureType implements FeatureType {
  @Override
  public String key() {
    return "alerts";
  }

  @Override
  public List<String> inputs() {
    return List.of("phase", "analytic", "plv", "groups");
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return AlertsFeature.parse(section, earlier);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of();
  }
}

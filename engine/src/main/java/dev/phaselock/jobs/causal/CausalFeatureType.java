package dev.phaselock.jobs.causal;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import java.util.List;

/** Registers the {@code causal} section. */
public final class CausalFeatureType implements FeatureType {
  @Override
  public String key() {
    return "causal";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new CausalFeature(
        CausalSettings.parse(section, earlier.leads()), earlier.leads().quality());
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(CausalResults.PHASE, CausalResults.TRIGGERS, CausalResults.HITS);
  }
}

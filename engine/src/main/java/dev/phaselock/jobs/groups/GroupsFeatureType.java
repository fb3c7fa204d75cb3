package dev.phaselock.jobs.groups;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.util.List;

/** Registers the {@code groups} section. */
public final class GroupsFeatureType implements FeatureType {
  private static final ResultType<InterPlvWindow> WINDOWS =
      new ResultType<>(
          "inter-plv",
          InterPlvWindow::new,
          window -> Position.ofGroup(window.getGroup(), window.getTimeUs()),
          InterPlvTable::new);

  @Override
  public String key() {
    return "groups";
  }

  @Override
  public List<String> inputs() {
    return List.of("analytic", "plv", "summary");
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new GroupsFeature(section, earlier);
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(WINDOWS);
  }
}

package dev.phaselock.jobs.epochs;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.FeatureType;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.EpochPhase;
import dev.phaselock.schemas.avro.EpochPlv;
import java.util.List;

/** Registers the {@code epochs} section. */
public final class EpochsFeatureType implements FeatureType {
  private static final ResultType<EpochPhase> PHASES =
      new ResultType<>(
          "epoch-phase",
          EpochPhase::new,
          phase ->
              Position.ofRecording(phase.getSubject(), phase.getRecording(), phase.getSample()),
          EpochPhaseTable::new);

  private static final ResultType<EpochPlv> LOCKING =
      new ResultType<>(
          "epoch-plv",
          EpochPlv::new,
          plv -> Position.ofRecording(plv.getSubject(), plv.getRecording(), plv.getSample()),
          EpochPlvTable::new);

  @Override
  public String key() {
    return "epochs";
  }

  @Override
  public Feature parse(Setting section, Setup earlier) {
    return new EpochsFeature(section, earlier.leads());
  }

  @Override
  public List<ResultType<?>> results() {
    return List.of(PHASES, LOCKING);
  }
}

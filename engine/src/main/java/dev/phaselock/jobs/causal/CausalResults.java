package dev.phaselock.jobs.causal;

import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultType.Position;
import dev.phaselock.schemas.avro.CausalPhase;
import dev.phaselock.schemas.avro.Trigger;
import dev.phaselock.schemas.avro.TriggerHit;

/** The topics and files of the {@code causal} section. */
public final class CausalResults {
  public static final ResultType<CausalPhase> PHASE =
      new ResultType<>(
          "causal",
          CausalPhase::new,
          row -> Position.ofRecording(row.getSubject(), row.getRecording(), row.getSample()),
          CausalTable::new);

  public static final ResultType<Trigger> TRIGGERS =
      new ResultType<>(
          "triggers",
          Trigger::new,
          row -> Position.ofRecording(row.getSubject(), row.getRecording(), row.getSample()),
          TriggerTable::new);

  public static final ResultType<TriggerHit> HITS =
      new ResultType<>(
          "trigger-hits",
          TriggerHit::new,
          row -> Position.ofRecording(row.getSubject(), row.getRecording(), row.getSample()),
          HitTable::new);

  private CausalResults() {}
}

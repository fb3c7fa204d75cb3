package dev.phaselock.api;

import dev.phaselock.jobs.graph.Topology;
import dev.phaselock.jobs.graph.ValueType;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.avro.AnalyticSpan;
import dev.phaselock.schemas.avro.CausalPhase;
import dev.phaselock.schemas.avro.CombSpan;
import dev.phaselock.schemas.avro.DeadLetter;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.EpochPhase;
import dev.phaselock.schemas.avro.EpochPlv;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvSummary;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.InterTrialCoherence;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvSummary;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.schemas.avro.QualityWindow;
import dev.phaselock.schemas.avro.TrialResponse;
import dev.phaselock.schemas.avro.Trigger;
import dev.phaselock.schemas.avro.TriggerHit;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.datastream.DataStream;

/**
 * The results of one configuration, as a stream for each kind. A recording's records of one kind
 * and band come in order of time. The schemas document every field.
 *
 * <p>The stream of a section that the configuration lacks is empty.
 */
public final class Analysis {
  private final Topology.Branches branches;
  private final Map<Class<?>, DataStream<?>> streams = new HashMap<>();

  Analysis(Topology.Branches branches) {
    this.branches = branches;
  }

  /** The windows of the {@code phase} section. */
  public DataStream<PhaseWindow> phase() {
    return results(PhaseWindow.class);
  }

  /** The filtered signal of the {@code comb} section. */
  public DataStream<CombSpan> comb() {
    return results(CombSpan.class);
  }

  /** The instantaneous phase of the {@code analytic} section. */
  public DataStream<AnalyticSpan> analytic() {
    return results(AnalyticSpan.class);
  }

  /** The windows of the {@code plv} section. */
  public DataStream<PlvWindow> plv() {
    return results(PlvWindow.class);
  }

  /** The windows of the {@code groups} section. */
  public DataStream<InterPlvWindow> interPlv() {
    return results(InterPlvWindow.class);
  }

  /** The coherence across trials of the {@code itpc} section. */
  public DataStream<InterTrialCoherence> itpc() {
    return results(InterTrialCoherence.class);
  }

  /** The targets that the {@code decode} section chose. */
  public DataStream<Decision> decisions() {
    return results(Decision.class);
  }

  /** What the {@code decode} section measured in each labelled trial. */
  public DataStream<TrialResponse> responses() {
    return results(TrialResponse.class);
  }

  /** Each channel's quality, unless the check is off. */
  public DataStream<QualityWindow> quality() {
    return results(QualityWindow.class);
  }

  /** What the {@code summary} section found in each recording. */
  public DataStream<PlvSummary> summary() {
    return results(PlvSummary.class);
  }

  /** What the {@code summary} section found in each group. */
  public DataStream<InterPlvSummary> interSummary() {
    return results(InterPlvSummary.class);
  }

  /** The locking of each channel across trials, by the {@code epochs} section. */
  public DataStream<EpochPhase> epochPhase() {
    return results(EpochPhase.class);
  }

  /** The locking of each pair across trials, by the {@code epochs} section. */
  public DataStream<EpochPlv> epochPlv() {
    return results(EpochPlv.class);
  }

  /** The present phase, by the {@code causal} section. */
  public DataStream<CausalPhase> causal() {
    return results(CausalPhase.class);
  }

  /** The triggers that the {@code causal} section announces. */
  public DataStream<Trigger> triggers() {
    return results(Trigger.class);
  }

  /** The phase that each trigger really hit. */
  public DataStream<TriggerHit> triggerHits() {
    return results(TriggerHit.class);
  }

  /** All that was dropped, repaired or refused. Read it: it says why results are missing. */
  public DataStream<Event> events() {
    return results(Event.class);
  }

  /** The records and files that gave no block, each with its reason. */
  public DataStream<DeadLetter> deadLetters() {
    return results(DeadLetter.class);
  }

  /** The records of any registered feature, by their class. */
  @SuppressWarnings("unchecked") // Each stream is kept under the class of its records.
  public <R extends SpecificRecord> DataStream<R> results(Class<R> records) {
    return (DataStream<R>) streams.computeIfAbsent(records, unused -> decoded(records));
  }

  /** Every result as plain Avro binary, with its kind and its owner. */
  @SuppressWarnings("unchecked") // Flink's union takes a generic array.
  public DataStream<Result> encoded() {
    return branches
        .groups()
        .map(groups -> branches.recordings().union(groups))
        .orElse(branches.recordings());
  }

  /**
   * Sends every encoded result to sinks that are chained to the operators.
   *
   * @param sinks gives the sink for the branch named {@code results}, and for that named {@code
   *     groups}
   */
  public void sinkTo(Function<String, Sink<Result>> sinks) {
    branches.sinkTo(sinks);
  }

  private <R extends SpecificRecord> DataStream<R> decoded(Class<R> records) {
    String label = ResultTypes.of(records).label();
    return encoded()
        .flatMap(
            new ResultDecoder<>(records), new ValueType<>(records, new RecordSerializer<>(records)))
        .name(label)
        .uid(branches.uidPrefix() + "decode-" + label);
  }
}

package dev.phaselock.cli.causal;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.dsp.causal.Hindsight;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.causal.CausalFeature;
import dev.phaselock.jobs.replay.StrictReplay;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import dev.phaselock.schemas.avro.CausalPhase;
import dev.phaselock.schemas.avro.TriggerHit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs beside the causal stage, and compares each of its rows with the truth once that is known.
 */
public final class RecordingScorer implements Stage {
  private record Lead(int column, Hindsight truth, LeadScore score) {}

  private final CausalFeature feature;
  private final Map<String, LeadScore> scores = new LinkedHashMap<>();
  private final List<Lead> leads = new ArrayList<>();
  private final Deque<CausalPhase> waiting = new ArrayDeque<>();
  private double rateHz;

  private RecordingScorer(CausalFeature feature) {
    this.feature = feature;
  }

  /** The score of each lead, by its name. */
  public static Map<String, LeadScore> score(
      Setup setup, CausalFeature feature, BlockSource blocks) {
    RecordingScorer scorer = new RecordingScorer(feature);
    Feature both =
        (layout, output) -> new Stages(List.of(feature.open(layout, output), scorer.open(layout)));
    StrictReplay.run(setup.with(List.of(both)), blocks, scorer::hear);
    return scorer.scores;
  }

  private Stage open(Layout layout) {
    rateHz = layout.rateHz();
    for (Map.Entry<String, Integer> lead : feature.leads(layout).entrySet()) {
      LeadScore score = new LeadScore();
      scores.put(lead.getKey(), score);
      leads.add(new Lead(lead.getValue(), new Hindsight(feature.design(layout)), score));
    }
    return this;
  }

  private void hear(SpecificRecord record) {
    if (record instanceof CausalPhase row) {
      waiting.addLast(row);
      for (int i = 0; i < leads.size(); i++) {
        leads.get(i).score().addRow(row, i);
      }
    } else if (record instanceof TriggerHit hit) {
      Objects.requireNonNull(scores.get(hit.getChannel()))
          .addHit(hit, feature.settings().trigger().orElseThrow().maxErrorDeg());
    }
  }

  @Override
  public void samples(Samples samples) {
    long delay = leads.get(0).truth().delaySamples();
    for (long sample = samples.firstSample(); sample < samples.endSample(); sample++) {
      for (Lead lead : leads) {
        lead.truth().add(samples.values()[samples.position(sample) + lead.column()]);
      }
      if (!waiting.isEmpty() && waiting.getFirst().getSample() + delay == sample) {
        CausalPhase row = waiting.removeFirst();
        for (int i = 0; i < leads.size(); i++) {
          leads.get(i).score().addTruth(row, i, leads.get(i).truth().phaseRad(0));
        }
      }
    }
    leads.forEach(lead -> lead.score().addSeconds(samples.count() / rateHz));
  }

  @Override
  public void endSegment() {
    waiting.clear();
    leads.forEach(lead -> lead.truth().add(Float.NaN));
  }

  @Override
  public long reachSamples() {
    return 0;
  }

  @Override
  public void save(StateWriter out) {
    throw new UnsupportedOperationException("an evaluation is never checkpointed");
  }

  @Override
  public void restore(StateReader in) {
    throw new UnsupportedOperationException("an evaluation is never checkpointed");
  }
}

package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.epochs.EpochDesign;
import dev.phaselock.dsp.epochs.EpochSums;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.avro.EpochPhase;
import dev.phaselock.schemas.avro.EpochPlv;
import java.util.Arrays;
import java.util.List;

/**
 * Turns one recording's sums into records. There is one of each kind for every label, frequency and
 * latency, so that none is larger than a window of {@code plv}.
 */
record EpochRecords(
    Layout layout, List<String> names, EpochDesign design, Pairs pairs, Output output) {

  /** What all records of a label share. */
  record Heading(String label, long sample, long timeUs, long allTrials) {}

  /** Returns whether any trial was counted there. */
  boolean emit(Heading heading, EpochSums sums, int frequency, int latency) {
    double frequencyHz = design.spec().frequenciesHz().get(frequency);
    double latencyS = SampleClock.seconds(design.spec().latencies().get(latency));
    EpochSums.Locking phases = sums.ofLeads(latency);
    output.emit(
        new EpochPhase(
            layout.subject(),
            layout.recording(),
            heading.sample(),
            heading.timeUs(),
            layout.rateHz(),
            names,
            heading.label(),
            frequencyHz,
            latencyS,
            heading.allTrials(),
            Arrays.stream(phases.trials()).boxed().toList(),
            Floats.of(phases.length()),
            Floats.of(phases.angleDeg()),
            Floats.of(sums.amplitudeUv(latency)),
            Floats.of(phases.chance())));
    if (pairs.count() > 0) {
      EpochSums.Locking locking = sums.ofPairs(latency);
      EpochSums.Lags lags = sums.lags(latency);
      output.emit(
          new EpochPlv(
              layout.subject(),
              layout.recording(),
              heading.sample(),
              heading.timeUs(),
              layout.rateHz(),
              names,
              heading.label(),
              frequencyHz,
              latencyS,
              heading.allTrials(),
              pairs.listed(),
              Arrays.stream(locking.trials()).boxed().toList(),
              Floats.of(locking.length()),
              Floats.of(locking.angleDeg()),
              Floats.of(locking.chance()),
              Floats.of(locking.consistency()),
              Floats.of(lags.wpliDebiased()),
              Floats.of(lags.sum()),
              Floats.of(lags.sizeSum()),
              Floats.of(lags.squareSum())));
    }
    return Arrays.stream(phases.trials()).anyMatch(trials -> trials > 0);
  }
}

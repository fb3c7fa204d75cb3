package dev.phaselock.jobs.epochs;

import dev.phaselock.dsp.epochs.EpochSums;
import dev.phaselock.dsp.epochs.TrialSamples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.Queue;

/** The trials of one label. */
final class LabelTrials {
  private final String label;
  private final EpochRecords records;

  /** One for each frequency. */
  private final Queue<EpochSums> sums = new ArrayDeque<>();

  private long allTrials;
  private long counted;
  private long doubtful;

  LabelTrials(String label, EpochRecords records) {
    this.label = label;
    this.records = records;
    for (int f = 0; f < records.design().spec().frequenciesHz().size(); f++) {
      sums.add(new EpochSums(records.design(), f, records.names().size(), records.pairs()));
    }
  }

  /**
   * Returns whether the trial counted anywhere.
   *
   * @param marked whether {@code quality} has marked samples that it uses
   */
  boolean add(TrialSamples trial, boolean marked) {
    boolean anywhere = false;
    for (EpochSums each : sums) {
      anywhere |= each.add(trial);
    }
    allTrials++;
    counted += anywhere ? 1 : 0;
    doubtful += anywhere && marked ? 1 : 0;
    return anywhere;
  }

  boolean hasRows() {
    return counted > 0;
  }

  long counted() {
    return counted;
  }

  /** How many of the counted trials were marked. */
  long doubtful() {
    return doubtful;
  }

  /**
   * Returns how many frequencies and latencies have no trial. Each frequency's sums are let go as
   * their records are made, which take as much room.
   */
  int emit(long sample, long timeUs) {
    EpochRecords.Heading heading = new EpochRecords.Heading(label, sample, timeUs, allTrials);
    int latencies = records.design().spec().latencies().size();
    int empty = 0;
    for (int f = 0; !sums.isEmpty(); f++) {
      EpochSums next = sums.remove();
      for (int latency = 0; latency < latencies; latency++) {
        empty += records.emit(heading, next, f, latency) ? 0 : 1;
      }
    }
    return empty;
  }

  void save(StateWriter out) {
    out.putLong(allTrials);
    out.putLong(counted);
    out.putLong(doubtful);
    sums.forEach(each -> each.save(out));
  }

  void restore(StateReader in) {
    allTrials = in.getLong();
    counted = in.getLong();
    doubtful = in.getLong();
    sums.forEach(each -> each.restore(in));
  }
}

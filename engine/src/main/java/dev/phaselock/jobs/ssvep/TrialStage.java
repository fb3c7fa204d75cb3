package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.ssvep.Epoch;
import dev.phaselock.dsp.ssvep.EpochBuffer;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Cuts a trial at each marker, and hands it on with the last sample of its window. */
final class TrialStage implements Stage {
  /** A marker that starts a trial. Its label is empty if it names no target. */
  record Cue(long onsetSample, String label) {}

  /** Takes the trials. */
  @FunctionalInterface
  interface Receiver {
    /** Returns false if the epoch has no signal to use. */
    boolean accept(Cue cue, Epoch epoch);
  }

  private final EpochBuffer buffer;
  private final Labels labels;
  private final Output output;
  private final Receiver receiver;
  private final PriorityQueue<Cue> pending =
      new PriorityQueue<>(Comparator.comparingLong(Cue::onsetSample).thenComparing(Cue::label));

  TrialStage(EpochBuffer buffer, Labels labels, Output output, Receiver receiver) {
    this.buffer = buffer;
    this.labels = labels;
    this.output = output;
    this.receiver = receiver;
  }

  @Override
  public void marker(Marker marker) {
    labels.of(marker.text()).ifPresent(label -> expect(new Cue(marker.sample(), label)));
  }

  @Override
  public void samples(Samples samples) {
    // A long block would overwrite a trial that ends within it, so it is added trial by trial.
    long from = samples.firstSample();
    while (from < samples.endSample()) {
      long to = Math.min(samples.endSample(), Math.max(from + 1, nextEnd()));
      buffer.add(samples.slice(from, to));
      finishDue();
      from = to;
    }
  }

  @Override
  public void endSegment() {
    buffer.endSegment();
  }

  @Override
  public void endRecording() {
    while (!pending.isEmpty()) {
      finish(pending.remove());
    }
  }

  @Override
  public long reachSamples() {
    return buffer.trialSamples();
  }

  @Override
  public void save(StateWriter out) {
    buffer.save(out);
    out.putInt(pending.size());
    for (Cue cue : pending) {
      out.putLong(cue.onsetSample());
      out.putString(cue.label());
    }
  }

  @Override
  public void restore(StateReader in) {
    buffer.restore(in);
    for (int left = in.getInt(); left > 0; left--) {
      pending.add(new Cue(in.getLong(), in.getString()));
    }
  }

  private void expect(Cue cue) {
    if (pending.size() < Limits.MAX_MARKERS_PER_BLOCK) {
      pending.add(cue);
      finishDue();
    } else {
      skip(cue, "too many trials are waiting for their samples");
    }
  }

  private long nextEnd() {
    return pending.isEmpty()
        ? Long.MAX_VALUE
        : pending.element().onsetSample() + buffer.trialSamples();
  }

  private void finishDue() {
    while (nextEnd() <= buffer.endSample()) {
      finish(pending.remove());
    }
  }

  private void finish(Cue cue) {
    Epoch epoch = buffer.cut(cue.onsetSample()).orElse(null);
    if (epoch == null) {
      skip(cue, "the trial spans a gap, or the recording's start or end");
    } else if (!receiver.accept(cue, epoch)) {
      skip(cue, "every channel that the decoder uses is flat or has missing values");
    }
  }

  private void skip(Cue cue, String reason) {
    output.event(EventKind.SKIPPED_TRIAL, cue.onsetSample(), buffer.trialSamples(), "", reason);
  }
}

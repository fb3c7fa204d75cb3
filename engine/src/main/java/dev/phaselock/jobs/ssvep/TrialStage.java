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
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;

/** Cuts a trial at each marker, and hands it on with the last sample of each of its windows. */
final class TrialStage implements Stage {
  /** A marker that starts a trial. Its label is empty if it names no target. */
  record Cue(long onsetSample, String label) {}

  /** Takes the trials. */
  @FunctionalInterface
  interface Receiver {
    /** The samples of the shorter windows after which a trial may end, in rising order. */
    default List<Integer> earlyWindows() {
      return List.of();
    }

    /**
     * Returns whether the trial is settled. For the whole window, which follows the early ones,
     * false means that the epoch has no signal to use.
     */
    boolean accept(Cue cue, Epoch epoch, int window);
  }

  /** A trial that waits for one of its windows. A settled one still waits for the whole. */
  private record Pending(Cue cue, int window, boolean isSettled) {}

  private final EpochBuffer buffer;
  private final Labels labels;
  private final Output output;
  private final Receiver receiver;
  private final BiConsumer<Cue, Epoch> whole;
  private final List<Integer> earlyWindows;
  private final PriorityQueue<Pending> pending =
      new PriorityQueue<>(
          Comparator.comparingLong(this::endSample)
              .thenComparingLong(each -> each.cue.onsetSample())
              .thenComparing(each -> each.cue.label()));

  /** {@code whole} gets every trial's whole epoch, even after an early decision. */
  TrialStage(
      EpochBuffer buffer,
      Labels labels,
      Output output,
      Receiver receiver,
      BiConsumer<Cue, Epoch> whole) {
    this.whole = whole;
    earlyWindows = receiver.earlyWindows();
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
      advance(pending.remove());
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
    for (Pending each : pending) {
      out.putLong(each.cue.onsetSample());
      out.putString(each.cue.label());
      out.putInt(each.window);
      out.putBoolean(each.isSettled);
    }
  }

  @Override
  public void restore(StateReader in) {
    buffer.restore(in);
    for (int left = in.getInt(); left > 0; left--) {
      Cue cue = new Cue(in.getLong(), in.getString());
      pending.add(
          in.version() < 2
              ? new Pending(cue, 0, false)
              : new Pending(cue, in.getInt(), in.getBoolean()));
    }
  }

  private void expect(Cue cue) {
    if (pending.size() < Limits.MAX_MARKERS_PER_BLOCK) {
      pending.add(new Pending(cue, 0, false));
      finishDue();
    } else {
      skip(cue, "too many trials are waiting for their samples");
    }
  }

  private long nextEnd() {
    return pending.isEmpty() ? Long.MAX_VALUE : endSample(pending.element());
  }

  private long endSample(Pending trial) {
    return trial.cue.onsetSample()
        + (trial.window < earlyWindows.size()
            ? buffer.trialSamples(earlyWindows.get(trial.window))
            : buffer.trialSamples());
  }

  private void finishDue() {
    while (nextEnd() <= buffer.endSample()) {
      advance(pending.remove());
    }
  }

  private void advance(Pending trial) {
    if (trial.window >= earlyWindows.size()) {
      finish(trial.cue, trial.isSettled);
      return;
    }
    boolean settled =
        buffer
            .cut(trial.cue.onsetSample(), earlyWindows.get(trial.window))
            .filter(epoch -> receiver.accept(trial.cue, epoch, trial.window))
            .isPresent();
    pending.add(new Pending(trial.cue, settled ? earlyWindows.size() : trial.window + 1, settled));
  }

  private void finish(Cue cue, boolean isSettled) {
    Epoch epoch = buffer.cut(cue.onsetSample()).orElse(null);
    if (epoch != null) {
      whole.accept(cue, epoch);
    }
    if (isSettled) {
      return;
    }
    if (epoch == null) {
      skip(cue, "the trial spans a gap, or the recording's start or end");
    } else if (!receiver.accept(cue, epoch, earlyWindows.size())) {
      skip(cue, "every channel that the decoder uses is flat or has missing values");
    }
  }

  private void skip(Cue cue, String reason) {
    output.event(EventKind.SKIPPED_TRIAL, cue.onsetSample(), buffer.trialSamples(), "", reason);
  }
}

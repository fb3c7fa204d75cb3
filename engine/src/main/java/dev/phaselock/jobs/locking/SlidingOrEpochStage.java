package dev.phaselock.jobs.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Notice;

/** Slides windows over a continuous recording, and leaves an epoched one to the other stage. */
final class SlidingOrEpochStage implements Stage {
  private final PlvStage sliding;
  private final MarkerPlvStage epochs;
  private boolean epoched;

  SlidingOrEpochStage(PlvStage sliding, MarkerPlvStage epochs) {
    this.sliding = sliding;
    this.epochs = epochs;
  }

  private Stage current() {
    return epoched ? epochs : sliding;
  }

  @Override
  public void notice(Notice notice) {
    epoched |= MarkerPlvStage.isEpoch(notice);
    epochs.notice(notice);
  }

  @Override
  public void samples(Samples samples) {
    current().samples(samples);
  }

  @Override
  public void analytic(AnalyticRows rows) {
    current().analytic(rows);
  }

  @Override
  public void endSegment() {
    current().endSegment();
  }

  @Override
  public void endRecording() {
    current().endRecording();
  }

  @Override
  public long reachSamples() {
    return sliding.reachSamples();
  }

  @Override
  public void save(StateWriter out) {
    out.putBoolean(epoched);
    current().save(out);
  }

  @Override
  public void restore(StateReader in) {
    epoched = in.version() >= 2 && in.getBoolean();
    current().restore(in);
  }
}

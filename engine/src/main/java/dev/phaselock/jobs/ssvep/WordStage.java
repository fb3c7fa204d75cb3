package dev.phaselock.jobs.ssvep;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.dsp.ssvep.TfskStream;
import dev.phaselock.jobs.stage.Stage;

/** Runs the TFSK decoder on the stream. */
record WordStage(TfskStream stream, long latencySamples) implements Stage {
  @Override
  public void samples(Samples samples) {
    stream.add(samples);
  }

  @Override
  public void endSegment() {
    stream.endSegment();
  }

  @Override
  public long reachSamples() {
    return stream.reachSamples() + latencySamples;
  }

  @Override
  public void save(StateWriter out) {
    stream.save(out);
  }

  @Override
  public void restore(StateReader in) {
    stream.restore(in);
  }
}

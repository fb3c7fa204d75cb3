package dev.phaselock.dsp.phase;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/** Reads phases from a stream, at every multiple of the hop whose window fits in the segment. */
public sealed interface PhaseMeter permits ExactMeter, SpectrumMeter {
  /** Takes the samples that follow the previous ones, or that start a segment. */
  void add(Samples samples);

  void endSegment();

  void save(StateWriter out);

  void restore(StateReader in);
}

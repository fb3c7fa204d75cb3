package dev.phaselock.bridge.file;

import java.io.IOException;

/** The stored samples of some signals, in order and without regard to gaps. */
public interface Rows {
  /** Fills the array with the next samples: every signal of one sample, then of the next. */
  void read(float[] values) throws IOException;
}

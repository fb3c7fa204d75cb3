package dev.phaselock.bridge.file;

import java.io.IOException;

/** Stored samples of signals that all have one rate. */
public interface StoredSamples {
  long count();

  /** See {@link Contents#rows}. */
  Rows rows(int[] signals, double[] factors) throws IOException;
}

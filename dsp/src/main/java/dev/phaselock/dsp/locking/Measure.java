package dev.phaselock.dsp.locking;

/** What may be measured beside the PLV, in the order of the results' columns. */
public enum Measure {
  CIPLV,
  PLI,
  WPLI,
  COHERENCE
}

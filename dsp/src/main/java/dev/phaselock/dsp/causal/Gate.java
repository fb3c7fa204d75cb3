package dev.phaselock.dsp.causal;

/** What a lead must pass in order to fire, in the order in which it is checked. */
public enum Gate {
  SETTLED,
  RHYTHM,
  ERROR,
  PHASE
}

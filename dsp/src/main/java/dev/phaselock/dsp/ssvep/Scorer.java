package dev.phaselock.dsp.ssvep;

/** A method at work. It has no state, so threads may share it. */
@FunctionalInterface
interface Scorer {
  /** A score for each target, the higher the likelier, from an epoch whose leads are all live. */
  double[] scores(double[][] epoch);
}

package dev.phaselock.dsp.ssvep;

import java.util.Random;

/** Evidence that a person looks at some target, whose distribution at rest is known. */
interface Detector {
  /** The log-odds of some target, if none is as likely as any one of them. */
  double presence(double[][] epoch);

  /** The presence in so many simulated trials without a target. */
  double[] atRest(Random random, int trials);
}

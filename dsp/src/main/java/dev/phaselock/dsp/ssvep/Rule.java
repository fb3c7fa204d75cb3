package dev.phaselock.dsp.ssvep;

import java.time.Duration;

/**
 * When a decoder answers, and when it names no target. A zero turns its part off.
 *
 * @param falseAlarms the share of trials without a target that may be given one
 * @param confidence the probability at which a trial ends early
 * @param hop the step of a window that slides without markers
 */
public record Rule(double falseAlarms, double confidence, Duration hop) {
  /** Every trial gets its best target at the window's end. */
  public static final Rule FIXED = new Rule(0, 0, Duration.ZERO);

  public boolean slides() {
    return !hop.isZero();
  }

  /** Whether the answer may be that there is no target. */
  public boolean declines() {
    return falseAlarms > 0 || slides();
  }

  public boolean endsEarly() {
    return confidence > 0 && !slides();
  }
}

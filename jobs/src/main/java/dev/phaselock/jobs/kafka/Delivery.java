package dev.phaselock.jobs.kafka;

/** What a consumer of the result topics may see after a failure. */
public enum Delivery {
  /** Results leave at once, and may be repeated. A repeat equals its original. */
  AT_LEAST_ONCE,

  /**
   * Results are committed with each checkpoint, and a {@code read_committed} consumer sees each
   * once.
   */
  EXACTLY_ONCE
}

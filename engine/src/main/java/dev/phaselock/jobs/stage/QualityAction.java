package dev.phaselock.jobs.stage;

/** The key {@code quality.action}: what follows from the quality check. */
public enum QualityAction {
  /** Findings are reported, and noisy channels leave the average reference. */
  FLAG,
  /** Whatever is marked also counts as missing. */
  REJECT,
  /** There is no check. */
  OFF
}

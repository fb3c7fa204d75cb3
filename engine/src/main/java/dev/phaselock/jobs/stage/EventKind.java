package dev.phaselock.jobs.stage;

import java.util.Locale;

/** The kinds of rows that the job writes to {@code events}; docs/outputs.md explains each. */
public enum EventKind {
  ABSENT,
  BEHIND,
  CLOCK,
  CLOCK_LEAP,
  END,
  ERROR,
  FILLED,
  FLAT,
  GAP,
  IDLE,
  JOINED,
  LATE_MARKER,
  MARKER,
  MISSING,
  NAN,
  NO_MODEL,
  OVERLAP,
  RAILED,
  RECOVERED,
  REPEAT,
  SKIPPED_TRIAL,
  STALLED,
  ZERO_START,
  NOISY,
  ARTEFACT,
  MAINS,
  NO_ROWS,
  RECONFIGURED,
  WARNING,
  TRUNCATED,
  ALERT;

  /** As results spell it, such as {@code late-marker}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}

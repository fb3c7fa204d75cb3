package dev.phaselock.dsp.locking;

import java.util.Locale;

/** What may be measured beside the PLV, in the order of the results' columns. */
public enum Measure {
  CIPLV,
  PLI,
  WPLI,
  COHERENCE,
  /** The debiased estimate of the squared wPLI, which may be negative. */
  WPLI_DEBIASED,
  /** Pearson's correlation of the amplitudes, from -1 to 1. */
  ENVELOPE_CORR,
  /**
   * The size of the amplitudes' correlation, once each has lost what is in phase with the other.
   */
  ENVELOPE_CORR_ORTH,
  /** The size of the circular correlation, about each lead's own mean phase. */
  CCORR,
  /** The circular correlation adjusted for phases without a mean direction, from -1 to 1. */
  ACCORR;

  /** The name of its column and of its field in a record, such as {@code wpli_debiased}. */
  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean needsAmplitude() {
    return this != CIPLV && this != PLI;
  }
}

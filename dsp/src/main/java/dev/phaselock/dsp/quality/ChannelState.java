package dev.phaselock.dsp.quality;

import java.util.Locale;

/**
 * How far a channel can be trusted, worst last. Records hold the ordinal, so the order is fixed.
 */
public enum ChannelState {
  GOOD,
  /** Mains is larger than the rest of the signal, which is good otherwise. */
  MAINS,
  ARTEFACT,
  NOISY,
  /** Declared so by the configuration or the file. */
  BAD,
  /** Without values, or flat. */
  MISSING;

  /** The state that a record holds as this number. */
  public static ChannelState of(int code) {
    return values()[code];
  }

  /** The number that a record holds. */
  @SuppressWarnings("EnumOrdinal") // The order is part of the record's format.
  public int code() {
    return ordinal();
  }

  /** As results spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean isUsable() {
    return this == GOOD || this == MAINS;
  }
}

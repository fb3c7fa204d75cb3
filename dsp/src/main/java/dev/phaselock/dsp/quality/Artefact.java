package dev.phaselock.dsp.quality;

/** Why a stretch is marked. Where several reasons apply, the last one names it. */
public enum Artefact {
  /** A slow deflection: a blink, a movement of the eyes or of a cable. */
  SWING,
  /** Broadband activity: muscle, or a poor contact. */
  BURST,
  /** Far more mains than the other channels have. */
  MAINS,
  /** A jump within a few milliseconds. */
  POP,
  /** Values that stand still at an extreme. */
  CLIPPING,
  /** The recording itself says so. */
  DECLARED;

  /** The code of a frame without an artefact. Those of the artefacts rise from 1. */
  static final int NONE = 0;

  static Artefact of(long code) {
    return values()[(int) code - 1];
  }

  @SuppressWarnings("EnumOrdinal") // The order is the priority, and is saved with the state.
  int code() {
    return ordinal() + 1;
  }
}

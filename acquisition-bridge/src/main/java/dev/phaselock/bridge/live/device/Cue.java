package dev.phaselock.bridge.live.device;

/** A stimulus program's marker, at a time of {@link HostClock#steadyUs}. */
public record Cue(long timeUs, String text) {
  /** The limit on a marker's text. */
  public static final int MAX_CHARS = 1000;
}

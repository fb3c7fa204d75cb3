package dev.phaselock.bridge.live.device;

/**
 * A stimulus program's marker, at a time of {@link HostClock#steadyUs}.
 *
 * @param foreignClock whether its own time stamp is of no use, so that the time is its arrival's
 */
public record Cue(long timeUs, String text, boolean foreignClock) {
  /** The limit on a marker's text. */
  public static final int MAX_CHARS = 1000;

  public Cue(long timeUs, String text) {
    this(timeUs, text, false);
  }
}

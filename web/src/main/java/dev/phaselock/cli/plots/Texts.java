package dev.phaselock.cli.plots;

import dev.phaselock.schemas.ChannelNames;

/** Bounds users' text, so that no name or detail can swell a page. */
public final class Texts {
  private static final int MAX_CHARS = 300;

  private Texts() {}

  /** Without the dots that pad it in many EDF files. */
  public static String channel(String name) {
    String bare = ChannelNames.unpadded(name);
    return clipped(bare.isEmpty() ? name : bare);
  }

  public static String clipped(String text) {
    return clipped(text, MAX_CHARS);
  }

  /** An event's detail gets more room, since its remedy comes last. */
  static String sentences(String text) {
    return clipped(text, 2 * MAX_CHARS);
  }

  private static String clipped(String text, int most) {
    return text.length() <= most ? text : text.substring(0, most) + "…";
  }
}

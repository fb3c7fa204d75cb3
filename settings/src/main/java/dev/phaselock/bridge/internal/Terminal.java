package dev.phaselock.bridge.internal;

/** Keeps users' text from steering the terminal. */
public final class Terminal {
  private Terminal() {}

  /** The text with a question mark for each control character. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }
}

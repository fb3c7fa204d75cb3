package dev.phaselock.schemas;

import java.text.Normalizer;
import java.util.Locale;

/** How channel names are compared. */
public final class ChannelNames {
  private ChannelNames() {}

  /** The name without case, padding dots, an "EEG " or "EEG." prefix, or a "-Ref" suffix. */
  public static String canonical(String name) {
    String bare =
        Normalizer.normalize(unpadded(name), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    if (bare.startsWith("eeg ") || bare.startsWith("eeg.")) {
      bare = bare.substring("eeg ".length());
    }
    if (bare.endsWith("-ref") && bare.length() > "-ref".length()) {
      bare = bare.substring(0, bare.length() - "-ref".length());
    }
    return unpadded(bare);
  }

  /** The name without the dots and spaces that pad it. */
  public static String unpadded(String name) {
    int from = 0;
    int to = name.length();
    while (from < to && isPadding(name.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(name.charAt(to - 1))) {
      to--;
    }
    return from == to ? name : name.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c == '.' || Character.isSpaceChar(c);
  }
}

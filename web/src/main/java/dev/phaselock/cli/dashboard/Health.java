package dev.phaselock.cli.dashboard;

import java.util.List;
import java.util.Locale;

/**
 * What an operator should know about a recording.
 *
 * @param state one or two words
 * @param reason what is wrong and what to check, or nothing
 */
record Health(Level level, String state, String reason) {
  private static final int NAMED_CHANNELS = 6;

  /** In the order of the overview. */
  enum Level {
    PROBLEM,
    WARNING,
    GOOD,
    ENDED;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Health ofChannels(List<String> down) {
    String named = String.join(", ", down.subList(0, Math.min(NAMED_CHANNELS, down.size())));
    String more =
        down.size() > NAMED_CHANNELS ? " and " + (down.size() - NAMED_CHANNELS) + " more" : "";
    return new Health(
        Level.WARNING,
        down.size() == 1 ? "bad channel" : "bad channels",
        named + more + ": flat or without values; check the electrodes");
  }
}

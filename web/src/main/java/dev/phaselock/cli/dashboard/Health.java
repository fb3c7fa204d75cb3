package dev.phaselock.cli.dashboard;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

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

  /** A warning that names these channels, or nothing if there are none. */
  static Optional<Health> ofChannels(String state, List<String> channels, String trouble) {
    int count = channels.size();
    String named = String.join(", ", channels.subList(0, Math.min(NAMED_CHANNELS, count)));
    String more = count > NAMED_CHANNELS ? " and " + (count - NAMED_CHANNELS) + " more" : "";
    String plural = count > 1 && state.endsWith("channel") ? "s" : "";
    return count == 0
        ? Optional.empty()
        : Optional.of(new Health(Level.WARNING, state + plural, named + more + ": " + trouble));
  }

  /** This state, with both reasons. */
  Health and(Health lesser) {
    return new Health(level, state, reason + ". " + lesser.reason);
  }
}

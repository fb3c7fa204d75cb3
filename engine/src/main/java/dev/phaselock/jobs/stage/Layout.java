package dev.phaselock.jobs.stage;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Spelling;
import dev.phaselock.schemas.ChannelNames;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What a stage knows of its recording.
 *
 * @param leads the leads' names, in the order of the values, spelled as results spell them
 * @param maxMarkerDelay how far behind the newest sample a marker may lie when it arrives
 */
public record Layout(
    String subject, String recording, double rateHz, List<String> leads, Duration maxMarkerDelay) {
  public static final int ABSENT = -1;

  /**
   * Where a name stands among others, or {@link #ABSENT}. The same spelling wins over one that only
   * matches loosely, and two loose matches are refused.
   */
  public static int indexOf(LeadSettings.Name name, List<String> names) {
    int exact = names.indexOf(name.text());
    String wanted = ChannelNames.canonical(name.text());
    int[] loose =
        exact >= 0
            ? new int[] {exact}
            : IntStream.range(0, names.size())
                .filter(i -> ChannelNames.canonical(names.get(i)).equals(wanted))
                .toArray();
    if (loose.length > 1) {
      throw new UnsuitableException(
          "%s: %s may mean '%s' or '%s'; spell it exactly"
              .formatted(name.place(), name.text(), names.get(loose[0]), names.get(loose[1])));
    }
    return loose.length == 0 ? ABSENT : loose[0];
  }

  /** The error for a name that a recording does not have. */
  public static UnsuitableException lacking(
      LeadSettings.Name name, String recording, List<String> names) {
    return new UnsuitableException(
        "%s: %s has no channel %s; the nearest is %s, and 'phaselock inspect' lists a file's channels"
            .formatted(name.place(), recording, name.text(), Spelling.nearest(name.text(), names)));
  }

  /** The index of a lead that the configuration names. */
  public int lead(LeadSettings.Name name) {
    int index = indexOf(name, leads);
    if (index == ABSENT) {
      throw lacking(name, recording, leads);
    }
    return index;
  }

  /** Refuses a frequency that this recording's rate cannot hold. */
  public void requireBelowNyquist(String place, String what, double frequencyHz) {
    if (frequencyHz >= rateHz / 2) {
      throw new UnsuitableException(
          "%s: %s %s Hz is %s half the rate of %s (%s Hz); choose a lower one"
              .formatted(
                  place,
                  what,
                  Numbers.plain(frequencyHz),
                  frequencyHz > rateHz / 2 ? "above" : "at",
                  recording,
                  Numbers.plain(rateHz)));
    }
  }

  /** Builds something of {@code dsp}, and words its refusal as this recording's error. */
  public <T> T fit(String place, String what, Supplier<T> build) {
    try {
      return build.get();
    } catch (IllegalArgumentException e) {
      throw new UnsuitableException(
          "%s: %s does not fit %s (%d channels at %s Hz): %s"
              .formatted(
                  place, what, recording, leads.size(), Numbers.plain(rateHz), e.getMessage()));
    }
  }
}

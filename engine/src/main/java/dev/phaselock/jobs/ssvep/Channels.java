package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import java.util.List;
import java.util.Optional;

/** The rate and the channels that trials must share. The channels' order does not matter. */
public record Channels(double rateHz, List<String> names) {
  /** Files that state a period and a count give the same rate only up to rounding. */
  private static final double RATE_TOLERANCE = 1e-9;

  /** How the other differs, worded to follow its name, such as "has no channel Oz". */
  public Optional<String> difference(Channels other) {
    if (Math.abs(other.rateHz - rateHz) > RATE_TOLERANCE * rateHz) {
      return Optional.of(
          "has a rate of %s Hz in place of %s Hz"
              .formatted(Numbers.plain(other.rateHz), Numbers.plain(rateHz)));
    }
    return firstAbsent(other)
        .map(name -> "has no channel " + name)
        .or(() -> other.firstAbsent(this).map(name -> "has the further channel " + name));
  }

  /** The index of each of these channels among the other's, which must have no difference. */
  public int[] within(Channels other) {
    return names.stream().mapToInt(other::indexOf).toArray();
  }

  private Optional<String> firstAbsent(Channels from) {
    return names.stream().filter(name -> from.indexOf(name) == Layout.ABSENT).findFirst();
  }

  private int indexOf(String name) {
    return Layout.indexOf(new LeadSettings.Name(name, "decode"), names);
  }
}

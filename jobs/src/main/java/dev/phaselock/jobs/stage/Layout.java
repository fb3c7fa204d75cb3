package dev.phaselock.jobs.stage;

import java.time.Duration;
import java.util.List;

/**
 * What a stage knows of its recording.
 *
 * @param leads the leads' names, in the order of the values, spelled as results spell them
 * @param maxMarkerDelay how far behind the newest sample a marker may lie when it arrives
 */
public record Layout(
    String subject, String recording, double rateHz, List<String> leads, Duration maxMarkerDelay) {

  /** Refuses a frequency that this recording's rate cannot hold. */
  public void requireBelowNyquist(String place, String what, double frequencyHz) {
    if (frequencyHz >= rateHz / 2) {
      throw new UnsuitableException(
          "%s: %s %s Hz is not below half the rate of %s (%s Hz)"
              .formatted(
                  place, what, Numbers.plain(frequencyHz), recording, Numbers.plain(rateHz)));
    }
  }
}

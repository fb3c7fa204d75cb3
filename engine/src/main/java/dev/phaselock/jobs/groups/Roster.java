package dev.phaselock.jobs.groups;

import java.io.Serializable;
import java.time.Duration;
import java.util.Map;

/**
 * Who must be read in step with whom.
 *
 * @param members by subject
 */
public record Roster(Map<String, Member> members, Duration maxSkew) implements Serializable {
  /**
   * A subject who is in a group.
   *
   * @param circle the same for all who share a group, directly or through others
   */
  public record Member(String circle, long offsetUs) implements Serializable {}

  public boolean isEmpty() {
    return members.isEmpty();
  }

  /** How far apart a reader may let members drift. The rest of max-skew is left for the senders. */
  public long slackUs() {
    return maxSkew.toNanos() / 4000;
  }
}

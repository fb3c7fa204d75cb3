package dev.phaselock.cli.simulate;

import java.util.List;

/**
 * What the job should find in a simulated subject, for the leads as the configuration makes them.
 */
public record Truth(String subject, List<Phase> phase, List<Plv> plv) {
  /** A tone, as {@code phase.csv} should show it. */
  public record Phase(
      String channel, double frequencyHz, double amplitudeUv, double lockedPhaseDeg) {}

  /** A pair, as the settled rows of {@code plv.csv} should show it. */
  public record Plv(
      String band, String channelA, String channelB, double plv, double phaseDiffDeg) {}

  /** A pair between two members, as the settled rows of {@code inter-plv.csv} should show it. */
  public record InterPlv(
      String group,
      String band,
      String subjectA,
      String channelA,
      String subjectB,
      String channelB,
      double plv,
      double phaseDiffDeg) {}
}

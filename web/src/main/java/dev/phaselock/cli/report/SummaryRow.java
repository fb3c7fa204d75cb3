package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the rows of {@code summary-plv} and of {@code summary-inter-plv} alike. */
final class SummaryRow {
  /** The false discovery rate at which a pair counts as above chance. */
  private static final double Q_LEVEL = 0.05;

  /** The names of a measure's three values in a grid, and the columns that they come from. */
  record Measure(
      String name, String surrogateName, String foundName, int value, int surrogate, int q) {}

  /**
   * A recording, or two members' recordings.
   *
   * @param owner the subject or the group
   * @param members empty within a subject
   * @param recording between subjects, that of the first
   */
  record Unit(String owner, List<String> members, String recording, boolean pseudo) {
    /**
     * The recording's id less its subject's name, so that S001R02 and S002R02 are one condition.
     */
    String run() {
      String subject = members.isEmpty() ? owner : members.get(0);
      String rest = recording.replaceFirst("^(sub-)?" + Pattern.quote(subject) + "[-_. ]*", "");
      return rest.isEmpty() && members.isEmpty() ? recording : rest;
    }
  }

  /** The pairs over which one set of q-values runs, or a dyad's part of them. */
  record Family(Unit unit, String label, String band, boolean regions) {}

  private final Row row;
  private final boolean between;
  private final List<Measure> measures;
  private final int channelA;
  private final int channelB;

  SummaryRow(Row row) {
    this.row = row;
    between = row.columns().contains("group");
    channelA = row.require("channel_a");
    channelB = row.require("channel_b");
    measures =
        row.columns().stream()
            .filter(column -> row.columns().contains("surrogate_" + column))
            .map(
                name ->
                    new Measure(
                        name,
                        "surrogate_" + name,
                        "found_" + name,
                        row.require(name),
                        row.require("surrogate_" + name),
                        row.require(name.equals("plv") ? "q" : "q_" + name)))
            .toList();
  }

  List<Measure> measures() {
    return measures;
  }

  Family family() {
    Unit unit =
        between
            ? new Unit(
                row.text("group"),
                List.of(row.text("subject_a"), row.text("subject_b")),
                row.text("recording_a"),
                row.number("pseudo") == 1)
            : new Unit(row.text("subject"), List.of(), row.text("recording"), false);
    return new Family(
        unit, row.text("label"), row.text("band"), row.text("level").equals("region"));
  }

  String a() {
    return row.text(channelA);
  }

  String b() {
    return row.text(channelB);
  }

  long windows() {
    return (long) row.number("windows");
  }

  double value(Measure measure) {
    return row.number(measure.value());
  }

  double surrogate(Measure measure) {
    return row.number(measure.surrogate());
  }

  /** 1 if the pair is above chance, 0 if it is not, and NaN if it could not be tested. */
  double found(Measure measure) {
    double q = row.number(measure.q());
    return Double.isNaN(q) ? q : q < Q_LEVEL ? 1 : 0;
  }
}

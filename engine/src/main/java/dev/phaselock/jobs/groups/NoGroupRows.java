package dev.phaselock.jobs.groups;

import dev.phaselock.dsp.groups.Coverage;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Words why a group has no rows, or no settled ones, and what to do about it. */
record NoGroupRows(Group group, Coverage coverage) {
  String detail() {
    List<Integer> here = members(coverage::has);
    List<Integer> inTrials = members(coverage::hasTrials);
    if (coverage.isMeasured()) {
      return inTrials.isEmpty() || group.design().pseudo()
          ? "no window is settled, since each is near the start or the end of a member's samples; record for longer, or widen the band"
          : "no window is settled, since an edge of its epoch affects each; use the continuous recordings to avoid the edges";
    }
    if (here.size() < 2) {
      return "nothing came from %s; check the spelling of the subjects, and their error events%s"
          .formatted(
              names(members(member -> !coverage.has(member))),
              group.design().pseudo() && group.design().byMarkers()
                  ? ", and that each has markers with a duration"
                  : "");
    }
    if (!inTrials.isEmpty() && inTrials.size() < 2) {
      return "only %s has epochs; give all members epoched files, or all continuous ones"
          .formatted(names(inTrials));
    }
    if (!inTrials.isEmpty()) {
      return group.design().pseudo()
          ? "the members' trials share no label; pseudo-pairs need the same marker texts in every group"
          : "the members' epochs share no event (%s); correct their times with offsets"
              .formatted(spans(here));
    }
    if (here.stream().noneMatch(a -> here.stream().anyMatch(b -> a < b && overlap(a, b)))) {
      return "the members' times never overlap (%s); if their clocks differ, use --align with a marker that all have, or offsets"
          .formatted(spans(here));
    }
    if (group.design().byMarkers()) {
      return coverage.isMarked()
          ? "no marked window lies where two members have samples; see the skipped-trial events, and check the clocks"
          : "window is markers, and no member has a marker with a duration that the group names; give every marker's window a length, such as 'length: 2s', and check the key markers";
    }
    return "no two members have samples throughout a window (%s); shorten the window, or check the clocks and the gaps"
        .formatted(spans(here));
  }

  private boolean overlap(int a, int b) {
    return coverage.firstUs(a) < coverage.endUs(b) && coverage.firstUs(b) < coverage.endUs(a);
  }

  private List<Integer> members(IntPredicate wanted) {
    return IntStream.range(0, group.subjects().size()).filter(wanted).boxed().toList();
  }

  private String names(List<Integer> members) {
    return members.stream().map(group.subjects()::get).collect(Collectors.joining(", "));
  }

  private String spans(List<Integer> members) {
    return members.stream()
        .limit(3)
        .map(
            member ->
                "%s from %s to %s"
                    .formatted(
                        group.subjects().get(member),
                        time(coverage.firstUs(member)),
                        time(coverage.endUs(member))))
        .collect(Collectors.joining(", "));
  }

  static Instant time(long timeUs) {
    return Instant.EPOCH.plus(timeUs, ChronoUnit.MICROS);
  }
}

package dev.phaselock.jobs.replay.internal;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.replay.internal.Sitting.Span;
import dev.phaselock.jobs.stage.EventKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Moves recordings in wall time, so that those meet that are to be paired, and no others. Sittings
 * whose times collide go whole days apart. For pseudo-pairs, the like sittings of all groups start
 * together. The members of one sitting keep their lag.
 */
final class Schedule {
  private static final long SECOND_US = 1_000_000;
  private static final long DAY_US = 86_400 * SECOND_US;

  /** More than max-skew can be. */
  private static final long APART_US = 7_200 * SECOND_US;

  private record Move(long byUs, String warning) {}

  private final Map<RecordingFile, Move> moves = new HashMap<>();

  Schedule(List<RecordingFile> files, List<Group> groups, ToLongFunction<String> offsetUs) {
    boolean pseudo = groups.stream().anyMatch(group -> group.design().pseudo());
    if (!pseudo && files.stream().map(RecordingFile::subject).distinct().count() == files.size()) {
      return;
    }
    List<Span> spans =
        files.stream()
            .flatMap(file -> Span.of(file, offsetUs.applyAsLong(file.subject())).stream())
            .toList();
    if (pseudo || Sittings.collide(spans)) {
      List<Sitting> sittings =
          acquaintances(groups).stream()
              .map(
                  people ->
                      spans.stream()
                          .filter(span -> people.contains(span.file().subject()))
                          .toList())
              .flatMap(theirs -> Sittings.of(theirs).stream())
              .sorted(Comparator.comparingLong(Sitting::startUs))
              .toList();
      if (pseudo || sittings.stream().noneMatch(sitting -> Sittings.collide(sitting.spans()))) {
        place(
            sittings,
            pseudo
                ? ", for pseudo-pairs or since header times collide"
                : ", since header times collide");
      }
    }
  }

  /** The sets of those who share a real group, directly or through others. */
  private static List<Set<String>> acquaintances(List<Group> groups) {
    List<Set<String>> sets = new ArrayList<>();
    for (Group group : groups.stream().filter(each -> !each.design().pseudo()).toList()) {
      Set<String> joined = new HashSet<>(group.subjects());
      sets.stream()
          .filter(set -> group.subjects().stream().anyMatch(set::contains))
          .forEach(joined::addAll);
      sets.removeIf(joined::containsAll);
      sets.add(joined);
    }
    return sets;
  }

  private void place(List<Sitting> sittings, String why) {
    long freeUs = Long.MIN_VALUE / 2;
    for (List<Sitting> alike :
        sittings.stream()
            .collect(Collectors.groupingBy(Sitting::key, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      Sitting first = alike.get(0);
      long daysUs = Math.max(0, -Math.floorDiv(first.startUs() - freeUs, DAY_US)) * DAY_US;
      for (Sitting sitting : alike) {
        // Sittings that overlap already were aligned on a marker, or have no date.
        long lagUs = sitting.overlaps(first) ? 0 : sitting.togetherUs() - first.togetherUs();
        long byUs = daysUs - Math.floorDiv(lagUs + SECOND_US / 2, SECOND_US) * SECOND_US;
        sitting
            .spans()
            .forEach(
                span -> moves.put(span.file(), new Move(byUs, warning(sitting, span, byUs, why))));
        freeUs = Math.max(freeUs, sitting.endUs() + byUs + APART_US);
      }
    }
  }

  private static String warning(Sitting sitting, Span span, long byUs, String why) {
    String partners =
        sitting.spans().stream()
            .filter(other -> !other.file().subject().equals(span.file().subject()))
            .map(other -> other.file().recording())
            .distinct()
            .collect(Collectors.joining(", "));
    if (partners.isEmpty()) {
      return "no other member of its group has a recording of "
          + sitting.key()
          + ", so it is paired with none";
    }
    if (sitting.spans().stream().noneMatch(other -> !other.equals(span) && other.overlaps(span))) {
      return "it belongs with "
          + partners
          + ", but their times do not overlap; use --align with a marker that both have";
    }
    return byUs == 0
        ? ""
        : "it is paired with %s, and their times are moved by %s s%s"
            .formatted(partners, Numbers.plain((double) byUs / 1e6), why);
  }

  /** A file's blocks at their new times. The first one tells of the move. */
  BlockSource moved(RecordingFile file, BlockSource source) {
    Move move = moves.get(file);
    return move == null
        ? source
        : new AdjustedSource(source, move.byUs(), EventKind.WARNING, move.warning());
  }
}

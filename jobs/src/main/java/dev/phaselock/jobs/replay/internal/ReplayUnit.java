package dev.phaselock.jobs.replay.internal;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.InStep;
import dev.phaselock.bridge.file.ForgivingSource;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.spool.Bookmark;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.groups.Roster;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is replayed, and redone, as one: a file, or all the files of groups that share members.
 *
 * @param noMembers whether there are groups, and no file of the whole replay is a member's
 */
public record ReplayUnit(
    List<RecordingFile> files, List<Group> groups, Roster roster, boolean noMembers) {

  private static final String NO_MEMBERS =
      "groups: no file belongs to a member of any group; spell the subjects as 'phaselock inspect' shows them, or set them with --subject-pattern or --people";

  /** The circles come first, since each keeps one task busy for longest. */
  public static List<ReplayUnit> of(List<RecordingFile> files, Setup setup) {
    Roster roster = GroupsFeature.roster(setup);
    Map<String, List<RecordingFile>> circles = new LinkedHashMap<>();
    boolean noMembers =
        !roster.isEmpty()
            && files.stream().noneMatch(file -> roster.members().containsKey(file.subject()));
    List<ReplayUnit> alone = new ArrayList<>();
    for (RecordingFile file : files) {
      Roster.Member member = roster.members().get(file.subject());
      if (member == null) {
        alone.add(new ReplayUnit(List.of(file), List.of(), roster, noMembers));
      } else {
        circles.computeIfAbsent(member.circle(), circle -> new ArrayList<>()).add(file);
      }
    }
    return Stream.concat(
            circles.values().stream()
                .map(
                    together -> new ReplayUnit(together, groupsOf(together, setup), roster, false)),
            alone.stream())
        .toList();
  }

  /** A warning for each group with a member whom no file belongs to, or with unlike files. */
  public static List<String> warnings(List<RecordingFile> files, Setup setup) {
    List<String> warnings = new ArrayList<>();
    for (Group group : groups(setup)) {
      List<String> missing = new ArrayList<>(group.subjects());
      files.forEach(file -> missing.remove(file.subject()));
      if (!missing.isEmpty()) {
        warnings.add(
            "warning: group %s has no recording of %s; --subject-pattern sets the files' subjects"
                .formatted(group.name(), String.join(", ", missing)));
      }
      List<RecordingFile> own =
          files.stream().filter(file -> group.subjects().contains(file.subject())).toList();
      List<String> sittings =
          own.stream().map(Sittings::entities).filter(key -> !key.isEmpty()).distinct().toList();
      if (missing.isEmpty() && own.size() == group.subjects().size() && sittings.size() > 1) {
        warnings.add(
            "warning: the recordings of group %s are paired by their times, although their names differ: %s"
                .formatted(group.name(), String.join(", ", sittings)));
      }
    }
    return warnings;
  }

  private static List<Group> groups(Setup setup) {
    return setup.feature(GroupsFeature.class).map(GroupsFeature::groups).orElse(List.of());
  }

  private static List<Group> groupsOf(List<RecordingFile> files, Setup setup) {
    return groups(setup).stream()
        .filter(group -> files.stream().anyMatch(file -> group.subjects().contains(file.subject())))
        .toList();
  }

  /** Those whose folders this item fills. */
  public Stream<Result.Owner> owners() {
    return Stream.concat(
        files.stream().map(file -> new Result.Owner(file.subject(), file.recording())),
        groups.stream().map(group -> new Result.Owner(group.name(), "")));
  }

  /** With {@code blockSamples} 0, blocks have the usual size. */
  public BlockSource open(int blockSamples, Consumer<String> failures) {
    ForgivingSource.Ending ending = (reason, latest) -> errorEnding(reason, latest, failures);
    if (groups.isEmpty()) {
      BlockSource source = new ForgivingSource(files.get(0), blockSamples, ending);
      return noMembers ? new AdjustedSource(source, 0, EventKind.NO_ROWS, NO_MEMBERS) : source;
    }
    Schedule schedule = new Schedule(files, groups, this::offsetUs);
    List<InStep.Member> members =
        files.stream()
            .map(
                file ->
                    new InStep.Member(
                        samples -> schedule.moved(file, new ForgivingSource(file, samples, ending)),
                        offsetUs(file.subject())))
            .toList();
    return new InStep(
        members, blockSamples == 0 ? Integer.MAX_VALUE : blockSamples, roster.slackUs());
  }

  private long offsetUs(String subject) {
    return Objects.requireNonNull(roster.members().get(subject)).offsetUs();
  }

  /**
   * A recording that has begun ends with an error event, which the replay counts as its failure.
   */
  private static @Nullable Block errorEnding(
      String reason, @Nullable Block latest, Consumer<String> failures) {
    if (latest == null) {
      failures.accept(reason);
      return null;
    }
    Notice error = new Notice(EventKind.ERROR.label(), latest.endSample(), 0, "", reason);
    return Bookmark.after(latest, 0).emptyBlock(List.of(error), true);
  }
}

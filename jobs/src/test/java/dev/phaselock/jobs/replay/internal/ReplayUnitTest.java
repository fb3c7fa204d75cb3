package dev.phaselock.jobs.replay.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayUnitTest {
  private static final long START_US = 1_767_605_400_000_000L;
  private static final long DAY_S = 86_400;
  private static final Setup DYAD =
      Config.of(
              new Yaml(
                  "lab.yaml",
                  "{analytic: {bands: [alpha]}, groups: [{name: g, subjects: [a, b], channels: [Cz]}]}"))
          .parse();

  @TempDir Path folder;
  private final List<RecordingFile> files = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();

  private void record(String subject, String name, long fromS) throws IOException {
    Path file = folder.resolve(name + ".bdf");
    Timebase clock = new Timebase(100, START_US + fromS * 1_000_000, 0);
    try (BlockSource source =
        new Simulation(subject, name, List.of("Cz"), clock, 2000, List.of(new Background(1, 10)))
            .open(500)) {
      BdfWriter.write(source, file);
    }
    files.add(new RecordingFile(file.toString(), subject, name, ReadOptions.NONE));
  }

  /** The second at which each recording starts in the replay. */
  private Map<String, Long> starts() {
    Map<String, Long> starts = new TreeMap<>();
    for (ReplayUnit unit : ReplayUnit.of(files, DYAD)) {
      try (BlockSource source = unit.open(0, notices::add)) {
        for (Block block = source.next(); block != null; block = source.next()) {
          String name = block.header().recording();
          starts.putIfAbsent(name, (block.timeUs() - START_US) / 1_000_000);
          block.notices().stream()
              .filter(notice -> !notice.kind().equals("clock"))
              .forEach(notice -> notices.add(name + " " + notice.kind() + ": " + notice.detail()));
        }
      }
    }
    return starts;
  }

  @Test
  void recordingsThatFollowEachOtherKeepTheirTimes() throws IOException {
    record("a", "sub-a_run-1", 0);
    record("a", "sub-a_run-2", 19);
    record("b", "sub-b_run-2", 3);
    assertThat(starts().values()).containsExactly(0L, 19L, 3L);
    assertThat(notices).isEmpty();
  }

  @Test
  void collidingRecordingsArePairedBySessionTaskAndRunAndKeepTheirLag() throws IOException {
    record("a", "sub-a_ses-1_task-x_run-01", 0);
    record("a", "sub-a_ses-1_task-x_run-02", 0);
    record("a", "sub-a_ses-2_task-x_run-01", 0);
    record("b", "sub-b_ses-1_task-x_acq-b_run-2", 3);
    record("b", "sub-b_ses-2_task-x_acq-b_run-1", 500);
    assertThat(starts().values()).containsExactly(0L, DAY_S, 2 * DAY_S, DAY_S + 3, 2 * DAY_S + 500);
    assertThat(notices)
        .anyMatch(
            line ->
                line.startsWith("sub-a_ses-1_task-x_run-01 warning")
                    && line.endsWith("paired with none"))
        .anyMatch(line -> line.startsWith("sub-a_ses-2") && line.contains("do not overlap"));
  }

  @Test
  void otherNamesArePairedByWhatIsLeftWithoutTheSubject() throws IOException {
    record("a", "a_game", 0);
    record("a", "a_rest", 0);
    record("b", "b_game", 0);
    record("b", "b_rest", 0);
    assertThat(starts().values()).containsExactly(0L, DAY_S, 0L, DAY_S);
  }

  @Test
  void singleRecordingsOfOtherTasksArePairedWithAWarning() throws IOException {
    record("a", "sub-a_task-speak", 0);
    record("b", "sub-b_task-listen", 0);
    assertThat(starts().values()).containsOnly(0L);
    assertThat(ReplayUnit.warnings(files, DYAD))
        .singleElement()
        .asString()
        .endsWith("task-speak, task-listen");
  }

  @Test
  void groupsWithoutAnyMembersFileHaveNoRows() throws IOException {
    record("alice", "alice", 0);
    assertThat(starts()).containsOnlyKeys("alice");
    assertThat(notices).singleElement().asString().startsWith("alice no-rows: groups: no file");
  }
}

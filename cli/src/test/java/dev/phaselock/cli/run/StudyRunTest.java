package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.Rows.Row;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two dyads with two tasks each. The first has one time in all its headers, and the second met on
 * another day and had the tasks in the other order. Members share a rhythm within a task.
 */
class StudyRunTest {
  private static final long START_US = 1_767_605_400_000_000L;
  private static final List<String> TABLES =
      List.of(
          "summary-plv.csv",
          "summary-inter-plv.csv",
          "summary-epoch-phase.csv",
          "summary-epoch-plv.csv");

  @TempDir static Path folder;
  private static Path config;
  private static Path files;
  private static Path direct;

  @BeforeAll
  static void recordAndRun() throws IOException {
    files = Files.createDirectory(folder.resolve("files"));
    for (String subject : List.of("a", "b")) {
      record(subject, "rest", 0, 1);
      record(subject, "game", 0, 2);
    }
    for (String subject : List.of("c", "d")) {
      record(subject, "rest", 500_000, 3);
      record(subject, "game", 500_300, 4);
    }
    config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            channels: [C3, C4]
            analytic: {bands: [alpha], ensemble: 1, emit: false}
            plv: {measures: [wpli]}
            epochs: {markers: [go], from: 0s, to: 500ms, step: 500ms, frequencies: [10], pairs: [[C3, C4]]}
            summary: {}
            groups:
              - {name: one, subjects: [a, b]}
              - {name: two, subjects: [c, d], window: markers}
              - {name: control, pseudo-pairs: all}
            """);
    direct = folder.resolve("direct");
    run(direct, files);
  }

  private static Cli run(Path out, Object... more) {
    return Cli.run(
            Stream.concat(Stream.of("run", "--no-report", "-c", config, "-o", out), Stream.of(more))
                .toArray())
        .succeeded();
  }

  private static void record(String subject, String task, long fromS, long seed)
      throws IOException {
    String name = "sub-" + subject + "_task-" + task + "_eeg";
    Simulation simulation =
        new Simulation(
            subject,
            name,
            List.of("C3", "C4"),
            new Timebase(100, START_US + 1_000_000 * fromS, 0),
            task.equals("rest") ? 6000 : 4500,
            List.of(
                new Background(name.hashCode(), 10),
                new Cues(300, 200, List.of("go")),
                Rhythm.of(seed, 10.5, 0.6, List.of(new Pickup(0, 10, 0), new Pickup(1, 3, 1)))));
    try (BlockSource source = simulation.open(4096)) {
      BdfWriter.write(source, files.resolve(name + ".bdf"));
    }
  }

  private static void assertSameTables(Path other) {
    TABLES.forEach(
        name -> assertThat(other.resolve(name)).hasSameBinaryContentAs(direct.resolve(name)));
  }

  @Test
  void theTablesHaveTheContractsColumns() throws IOException {
    List<String> starts =
        List.of(
            "subject,recording,label,band,channel_a,channel_b,windows,plv,surrogate_plv,p,q,",
            "group,label,band,subject_a,channel_a,subject_b,channel_b,windows,plv,surrogate_plv,p,q,",
            "subject,label,channel,frequency_hz,latency_s,trials,itpc,phase_deg,amplitude_uv,chance_itpc,",
            "subject,label,channel_a,channel_b,frequency_hz,latency_s,trials,plv,phase_diff_deg,chance_plv,ppc,wpli_debiased,");
    for (int i = 0; i < TABLES.size(); i++) {
      assertThat(Files.readAllLines(direct.resolve(TABLES.get(i))).get(0))
          .startsWith(starts.get(i));
    }
    assertThat(Rows.of(direct.resolve("summary-plv.csv")))
        .hasSize(8)
        .allMatch(row -> row.number("q_wpli") <= 1);
  }

  @Test
  void tasksArePairedByNameAndOnlyRealPairsAreLocked() throws IOException {
    List<Row> rows =
        Rows.of(direct.resolve("summary-inter-plv.csv")).stream()
            .filter(row -> row.text("channel_a").equals("C3"))
            .toList();
    assertThat(rows).hasSize(8);
    for (Row row : rows) {
      assertThat(row.text("recording_a").substring(5))
          .isEqualTo(row.text("recording_b").substring(5));
      assertThat(row.text("pseudo"))
          .isEqualTo(String.valueOf(row.text("group").startsWith("control")));
      assertThat(row.number("windows")).isGreaterThan(10);
      assertThat(row.number("p") < 0.002)
          .as(row.toString())
          .isEqualTo(row.text("pseudo").equals("false"));
    }
  }

  @Test
  void pooledTrialsAreTheSumOfTheRecordingsTrials() throws IOException {
    Row pooled = Rows.of(direct.resolve("summary-epoch-plv.csv")).get(1);
    double[] sums = new double[6];
    for (String task : List.of("rest", "game")) {
      Row row = Rows.of(direct.resolve("a/sub-a_task-" + task + "_eeg/epoch-plv.csv")).get(1);
      double length = row.number("trials") * row.number("plv");
      sums[0] += row.number("trials");
      sums[1] += length * Math.cos(Math.toRadians(row.number("phase_diff_deg")));
      sums[2] += length * Math.sin(Math.toRadians(row.number("phase_diff_deg")));
      sums[3] += row.number("im_sum");
      sums[4] += row.number("im_abs_sum");
      sums[5] += row.number("im_square_sum");
    }
    assertThat(pooled.number("trials")).isEqualTo(sums[0]).isGreaterThan(30);
    assertThat(pooled.number("plv"))
        .isCloseTo(Math.hypot(sums[1], sums[2]) / sums[0], within(1e-6));
    assertThat(pooled.number("wpli_debiased"))
        .isCloseTo((sums[3] * sums[3] - sums[5]) / (sums[4] * sums[4] - sums[5]), within(1e-6));
  }

  @Test
  void kafkaAndAnotherFormatGiveTheSameTables() {
    run(
        folder.resolve("kafka"),
        "--via",
        "kafka",
        "--block-samples",
        333,
        "--format",
        "parquet",
        files);
    assertSameTables(folder.resolve("kafka"));
  }

  @Test
  void aResumedRunCoversTheRecordingsThatItSkips() throws IOException {
    Path out = folder.resolve("resumed");
    run(out, "--format", "avro", files);
    Files.delete(out.resolve("summary-plv.csv"));
    assertThat(run(out, "--format", "avro", "--resume", files).err())
        .contains("8 more were already done");
    assertSameTables(out);
  }

  @Test
  void theSharedDyadHasItsTwentyFiveEpochsAndSaysThatNoneIsSettled() throws IOException {
    Path yaml =
        Files.writeString(
            folder.resolve("dyad.yaml"),
            "{analytic: {bands: [alpha], ensemble: 1, emit: false}, groups: [{name: d, subjects: [1, 2], channels: [Cz]}]}");
    Path out = folder.resolve("dyad");
    Cli run =
        Cli.run(
                "run",
                "--no-report",
                "-c",
                yaml,
                "-o",
                out,
                Checkout.shared("data/dyad/sub-1_epo.fif"),
                Checkout.shared("data/dyad/sub-2_epo.fif"))
            .succeeded();
    assertThat(Rows.of(out.resolve("groups/d/inter-plv.csv")))
        .extracting(row -> row.text("label"))
        .hasSize(25)
        .startsWith("27", "58", "111");
    assertThat(run.err()).contains("no-rows: d: groups: no window is settled");
  }
}

package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.console.Interruption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
@Tag("slow")
class InterruptedRunTest {
  @TempDir static Path inputs;
  private static Path config;
  private static Map<String, String> whole;
  @TempDir Path folder;

  @BeforeAll
  static void runUndisturbed(@TempDir Path reference) throws Exception {
    for (int i = 0; i < 6; i++) {
      BdfWriter.write(
          new Simulation(
                  "s",
                  "r",
                  Simulation.montage(4),
                  new Timebase(128, 1_767_605_400_000_000L, 0),
                  128 * 300,
                  Simulation.resting(i, 4))
              .open(128),
          inputs.resolve("s" + i + ".bdf"));
    }
    config =
        Files.writeString(
            reference.resolve("lab.yaml"), Lab.CONFIG.replaceFirst("(?s)groups:.*", ""));
    Cli.run("run", "-c", config, "-o", reference.resolve("out"), inputs).succeeded();
    whole = tables(reference.resolve("out"));
  }

  @Test
  void aKilledRunLeavesOnlyWholeFilesAndResumes() throws Exception {
    try (Child run = start("direct")) {
      awaitFirstRecording();
      assertThat(
              Cli.run("run", "-c", config, "-o", folder.resolve("out"), "--resume", inputs).err())
          .contains("in use by another Phaselock");
      run.kill();
    }
    assertResumes();
  }

  @Test
  void ctrlCLeavesNothingTemporary() throws Exception {
    try (Child run = start("direct")) {
      awaitFirstRecording();
      assertStopsCleanly(run);
    }
    assertResumes();
  }

  @Test
  void ctrlCAlsoRemovesTheEmbeddedBroker() throws Exception {
    try (Child run = start("kafka")) {
      assertStopsCleanly(run.awaitLog("Running the job"));
    }
  }

  private Child start(String via) throws Exception {
    return Child.start(
        folder,
        List.of(
            "run",
            "-c",
            config,
            "-o",
            folder.resolve("out"),
            "--parallelism",
            1,
            "--via",
            via,
            inputs));
  }

  private void awaitFirstRecording() throws Exception {
    Eventually.until("one is done", () -> Files.exists(folder.resolve("out/s0/s0/events.csv")));
  }

  private void assertStopsCleanly(Child run) throws Exception {
    run.stop(Interruption.STATUS);
    assertThat(run.log())
        .containsOnlyOnce("phaselock: ")
        .contains("interrupted")
        .doesNotContain("Exception");
    assertThat(folder.resolve("tmp")).isEmptyDirectory();
    assertThat(folder.resolve("out/.unfinished")).doesNotExist();
  }

  private void assertResumes() throws Exception {
    Path out = folder.resolve("out");
    assertThat(tables(out)).isNotEmpty().hasSizeLessThan(whole.size());
    assertThat(whole).containsAllEntriesOf(tables(out));
    assertThat(Cli.run("run", "-c", config, "-o", out, "--resume", inputs).succeeded().err())
        .contains("already done");
    assertThat(tables(out)).isEqualTo(whole);
  }

  private static Map<String, String> tables(Path results) throws Exception {
    Map<String, String> digests = Rows.digests(results);
    digests.keySet().removeIf(name -> !name.endsWith(".csv"));
    return digests;
  }
}

package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.ssvep.DecodeFeature;
import dev.phaselock.jobs.ssvep.Paradigm;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calibrate, evaluate and run, on simulated subjects. */
class CalibrationTest {
  private static final Path JIA = example("jia2011-frequency-phase");
  private static final List<String> CHANNELS =
      List.of("PO7", "PO3", "POz", "PO4", "PO8", "O1", "Oz", "O2");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "jia2011-frequency-phase, projection, 2",
    "huang2018-phase-difference, phase-difference, 4",
    "chang2017-comb, comb, 4",
    "zhao2017-tfsk, tfsk, 5",
    "keypad, auto, 1"
  })
  void everyExampleDecodesItsSimulation(String name, String method, double windowS)
      throws IOException {
    Cli.run("simulate", "-c", example(name), "-o", folder, "--subjects", 1, "--seconds", 150)
        .succeeded();
    Path file = folder.resolve("sim01.bdf");
    Cli.run("evaluate", "-c", example(name), "-o", folder, file).succeeded();
    assertThat(Totals.accuracy(folder, method, windowS)).isGreaterThan(0.95);
    assertThat(Totals.sum(Rows.of(folder.resolve("confusion.csv")), "count"))
        .isEqualTo(Totals.sum(Rows.of(folder.resolve("evaluation.csv")), "trials"));
  }

  @Test
  void recoversASimulatedLatencyOtherThanTheConfigured() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"), Files.readString(JIA).replace("130ms", "180ms"));
    Cli cli = Cli.run("calibrate", "-c", config, "-o", folder, simulate(JIA, 1, 3, 10)).succeeded();
    assertThat(cli.out()).contains("subject 01", "cross-validated accuracy");
    assertThat(Double.parseDouble(cli.out().replaceAll("(?s).*latency (\\S+) ms.*", "$1")))
        .isCloseTo(130, within(5.0));
    assertThat(cli.err()).doesNotContain("warning");
  }

  @Test
  void runGivesTheDecisionsOfThatFoldOfEvaluate() throws IOException {
    Path config = example("keypad");
    Path[] runs = {simulate(config, 1, 1, 2), simulate(config, 2, 1, 2), simulate(config, 3, 1, 2)};
    Cli.run("evaluate", "-c", config, "-o", folder, runs[0], runs[1], runs[2]).succeeded();
    Path models = folder.resolve("models");
    Cli.run("calibrate", "-c", config, "-o", models, runs[2], runs[0]).succeeded();
    List<String> unlabelled = paradigm(config).ids().stream().map(id -> id + ": trial").toList();
    Path blind =
        Files.writeString(
            folder.resolve("blind.yaml"),
            Files.readString(config) + "  markers: {" + String.join(", ", unlabelled) + "}");
    Cli.run("run", "-c", blind, "--model", models, "-o", folder.resolve("run"), runs[1])
        .succeeded();

    List<Rows.Row> live = Rows.of(folder.resolve("run/01/sub-01_run-2/decisions.csv"));
    assertThat(live).hasSize(12).allMatch(row -> row.text("expected").isEmpty());
    assertThat(live.stream().map(CalibrationTest::decision))
        .containsExactlyElementsOf(
            Rows.of(folder.resolve("trials.csv")).stream()
                .filter(row -> row.text("fold").equals("2"))
                .map(CalibrationTest::decision)
                .toList());
  }

  @Test
  void warnsNearChanceAndKeepsAnEarlierModel() throws IOException {
    Path file = simulate(JIA, 1, 3, 0);
    assertThat(Cli.run("calibrate", "-c", JIA, "-o", folder, file).succeeded().err())
        .contains("near chance (6.7%)");
    Cli again = Cli.run("calibrate", "-c", JIA, "-o", folder, file);
    assertThat(again.status()).isEqualTo(2);
    assertThat(again.err()).contains("01.json is already there", "--overwrite");
  }

  @Test
  void aHighScoreInFewTrialsIsDoubtedButNotCalledNearChance() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            "decode: {targets: [{id: a, frequency: 9}, {id: b, frequency: 11}]}");

    assertThat(
            Cli.run("calibrate", "-c", config, "-o", folder, simulate(config, 1, 4, 20))
                .succeeded()
                .err())
        .contains("scores 100.0%, but in only 8 trials")
        .doesNotContain("near chance");
  }

  @Test
  void aBadFileIsReportedAndTheOthersAreFinished() throws IOException {
    Path bad = Files.writeString(folder.resolve("sub-02_run-1.bdf"), "not a recording");
    Cli cli = Cli.run("calibrate", "-c", JIA, "-o", folder, bad, simulate(JIA, 1, 2, 10));
    assertThat(cli.status()).isEqualTo(1);
    assertThat(cli.err()).contains("sub-02_run-1.bdf");
    assertThat(folder.resolve("01.json")).exists();
  }

  @Test
  void aTargetWithoutATrialIsRefusedByName() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            Files.readString(JIA) + "    - {id: unseen, frequency: 20}");
    Cli cli = Cli.run("calibrate", "-c", config, "-o", folder, simulate(JIA, 1, 2, 10));
    assertThat(cli.status()).isEqualTo(1);
    assertThat(cli.err()).contains("subject 01 has no trial of target unseen");
  }

  private static List<String> decision(Rows.Row row) {
    return List.of(
        row.text("onset_sample"),
        row.text("method"),
        row.text("target"),
        row.text("score"),
        row.text("margin"));
  }

  private static Path example(String name) {
    return Checkout.file("deploy/examples/" + name + ".yaml");
  }

  private static Paradigm paradigm(Path config) {
    return Config.read(config).parse().feature(DecodeFeature.class).orElseThrow().paradigm();
  }

  private Path simulate(Path config, int run, int rounds, double amplitudeUv) throws IOException {
    int seconds = SimulatedResponses.secondsFor(paradigm(config), rounds);
    SimulatedResponses responses =
        new SimulatedResponses(paradigm(config), CHANNELS, amplitudeUv, run, seconds);
    long samples = 256L * seconds;
    Simulation simulation =
        new Simulation(
            "01",
            "r",
            CHANNELS,
            new Timebase(256, 1_700_000_000_000_000L, 0),
            samples,
            Simulation.nuisances(run, 8, 5));
    Path file = folder.resolve("sub-01_run-" + run + ".bdf");
    BdfWriter.write(simulation.plus(responses).open(256), file);
    return file;
  }
}

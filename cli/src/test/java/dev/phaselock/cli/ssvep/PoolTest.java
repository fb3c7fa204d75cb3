package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolTest {
  @TempDir Path folder;

  @Test
  void aNewPersonIsDecodedByTheOthersModel() throws IOException {
    // Two targets share a frequency, which only a model of the latency tells apart.
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            channels: [O1, Oz]
            decode:
              targets: [{id: a, frequency: 15}, {id: b, frequency: 15, phase: 180}, {id: c, frequency: 17}]
            """);
    Cli.run("simulate", "-c", config, "-o", folder, "--subjects", 3, "--seconds", 30).succeeded();
    Path models = folder.resolve("models");
    Cli calibration =
        Cli.run(
                "calibrate",
                "--pool",
                "-c",
                config,
                "-o",
                models,
                folder.resolve("sim01.bdf"),
                folder.resolve("sim02.bdf"))
            .succeeded();
    assertThat(calibration.out()).contains("without a model", "pooled: auto, 2 subjects");
    Cli run =
        Cli.run(
                "run",
                "-c",
                config,
                "--model",
                models,
                "-o",
                folder.resolve("out"),
                folder.resolve("sim03.bdf"))
            .succeeded();
    assertThat(run.err()).contains("pooled.json");
    assertThat(Rows.of(folder.resolve("out/sim03/sim03/decisions.csv")))
        .hasSizeGreaterThan(8)
        .allMatch(
            row -> row.text("target").equals(row.text("expected")) && row.number("window_s") == 1);
  }
}

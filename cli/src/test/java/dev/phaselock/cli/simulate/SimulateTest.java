package dev.phaselock.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.bridge.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateTest {
  private static final String FEATURES =
      """
      phase: {frequencies: [120/7, 120], window: 4s, hop: 2s}
      analytic:
        bands: [{name: alpha, center: 10, pass: 1.5, stop: 2.5}, {name: tone, center: 17, pass: 1, stop: 2}]
        ensemble: 1
        emit: false
      plv: {pairs: all}
      """;

  @TempDir Path folder;

  private Path config(String text) throws IOException {
    return Files.writeString(folder.resolve("lab.yaml"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "channels: [C3, C4, Oz-POz]",
        "channels: [C3, C4, Cz]\nreference: average",
        "channels: [C3, lap, back]\nreference: average\nbad: [T7]\nleads: {lap: {C4: 1, Cz: -0.5, Fz: -0.5}, back: {O1: 0.8, O2: 0.2}}"
      })
  void theJobFindsTheTruth(String leads) throws IOException {
    Path config = config(leads + "\n" + FEATURES);
    Cli.run("simulate", "-c", config, "-o", folder.resolve("in"), "--subjects", 1, "--seconds", 60)
        .succeeded();
    Cli.run("run", "-c", config, "-o", folder.resolve("out"), folder.resolve("in")).succeeded();
    JsonNode truth =
        new ObjectMapper()
            .readTree(folder.resolve("in/truth.json").toFile())
            .get("subjects")
            .get(0);
    assertThat(truth.get("phase")).hasSize(6);
    assertThat(truth.get("plv")).hasSize(6).anyMatch(row -> row.get("plv").asDouble() < 0.96);
    for (JsonNode tone : truth.get("phase")) {
      Results rows =
          Results.of(folder.resolve("out/sim01/sim01/phase.csv"))
              .where("channel", tone.get("channel").asText())
              .between(
                  "frequency_hz",
                  tone.get("frequency_hz").asDouble() - 0.01,
                  tone.get("frequency_hz").asDouble() + 0.01);
      assertThat(rows.mean("amplitude_uv"))
          .isCloseTo(tone.get("amplitude_uv").asDouble(), within(0.4));
      assertThat(
              rows.errorsDeg("locked_phase_deg", tone.get("locked_phase_deg").asDouble())
                  .getAverage())
          .isCloseTo(0, within(1.0));
    }
    for (JsonNode pair : truth.get("plv")) {
      Results rows = Results.of(folder.resolve("out/sim01/sim01/plv.csv")).where("settled", "true");
      for (String column : new String[] {"band", "channel_a", "channel_b"}) {
        rows = rows.where(column, pair.get(column).asText());
      }
      assertThat(rows.mean("plv")).isCloseTo(pair.get("plv").asDouble(), within(0.02));
      assertThat(
              rows.errorsDeg("phase_diff_deg", pair.get("phase_diff_deg").asDouble()).getAverage())
          .isCloseTo(0, within(2.0));
    }
  }

  @Test
  void filesRepeatExactlyAndAreKeptUnlessOverwritten() throws IOException {
    Path config = config(FEATURES);
    Path in = folder.resolve("in");
    Cli.run("simulate", "-c", config, "-o", in, "--seconds", 2).succeeded();
    byte[] first = Files.readAllBytes(in.resolve("sim02.bdf"));
    Cli refused = Cli.run("simulate", "-c", config, "-o", in, "--seconds", 2, "--seed", 1);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("--overwrite");
    Cli.run("simulate", "-c", config, "-o", in, "--seconds", 2, "--overwrite").succeeded();
    assertThat(in.resolve("sim02.bdf")).hasBinaryContent(first);
    assertThat(Cli.run("simulate", "-c", config, "-o", in, "--rate", 200).err())
        .contains("raise --rate");
  }
}

package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MuseReplayTest {
  private static final String RECORDING = "data_2017-09-14-21.20.04";

  @Test
  void eachMarkerIsFollowedByTheResponseToItsFlicker(@TempDir Path folder) throws IOException {
    Path file = Checkout.shared("data/formats/text/" + RECORDING + ".csv");
    Path config =
        Files.writeString(
            folder.resolve("muse.yaml"),
            "channels: [Right AUX]\nphase: {frequencies: [20, 30], window: 2s, hop: 250ms}");
    Cli.run("run", "-c", config, "-o", folder.resolve("out"), file).succeeded();
    Path results = folder.resolve("out").resolve(RECORDING).resolve(RECORDING);
    List<String[]> phases = rows(results.resolve("phase.csv"));
    List<String[]> markers =
        rows(results.resolve("events.csv")).stream()
            .filter(row -> row[2].equals("marker"))
            .toList();
    assertThat(markers).hasSize(32);
    for (String[] marker : markers) {
      long onset = Long.parseLong(marker[3]);
      boolean at30 = amplitudeUv(phases, 30, onset) > amplitudeUv(phases, 20, onset);
      assertThat(at30 ? "1" : "2").as("the trial at sample %d", onset).isEqualTo(marker[6]);
    }
  }

  /** The mean over the windows whose centres lie 1 s to 2 s after the onset. */
  private static double amplitudeUv(List<String[]> phases, double hz, long onset) {
    return phases.stream()
        .filter(
            row ->
                Double.parseDouble(row[3]) == hz
                    && Math.abs(Long.parseLong(row[4]) - onset - 384) <= 128)
        .mapToDouble(row -> Double.parseDouble(row[7]))
        .average()
        .orElseThrow();
  }

  private static List<String[]> rows(Path csv) throws IOException {
    return Files.readAllLines(csv).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }
}

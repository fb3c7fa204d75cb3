package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.bridge.Results;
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
    Results phases = Results.of(results.resolve("phase.csv"));
    List<Rows.Row> markers =
        Results.of(results.resolve("events.csv")).where("kind", "marker").rows();
    assertThat(markers).hasSize(32);
    for (Rows.Row marker : markers) {
      double onset = marker.number("sample");
      boolean at30 = amplitudeUv(phases, 30, onset) > amplitudeUv(phases, 20, onset);
      assertThat(at30 ? "1" : "2")
          .as("the trial at sample %s", onset)
          .isEqualTo(marker.text("detail"));
    }
  }

  /** The mean over the windows whose centres lie 1 s to 2 s after the onset. */
  private static double amplitudeUv(Results phases, double hz, double onset) {
    return phases
        .between("frequency_hz", hz, hz + 1)
        .between("sample", onset + 256, onset + 513)
        .mean("amplitude_uv");
  }
}

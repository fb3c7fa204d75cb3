package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StimulusCommandTest {
  @Test
  void jiasTargetsAreAFrameApartAndNeedNoWarning() {
    Cli cli = stimulus(example("jia2011-frequency-phase"), 60);
    assertThat(cli.out()).startsWith("frame,time_s,1,2,3,");
    // At 10 Hz the cosine is positive at -60°, 0° and 60°.
    assertThat(column(cli, 2)).startsWith("110001110001").hasSize(128);
    assertThat(column(cli, 3)).startsWith("111000111000");
    assertThat(column(cli, 13)).isEqualTo("1001".repeat(32));
    assertThat(cli.err()).contains("photosensitive epilepsy").doesNotContain("warning");
  }

  @Test
  void aTfskWordHasEachCarriersCycles() {
    String word = column(stimulus(example("zhao2017-tfsk"), 1000), 2 + 0b1101);
    assertThat(word).hasSize(5000);
    int[] cycles = {11, 11, 7, 11, 15};
    for (int slot = 0; slot < 5; slot++) {
      assertThat(word.substring(1000 * slot, 1000 * slot + 1000).split("01", -1))
          .hasSize(cycles[slot] + 1);
    }
  }

  @Test
  void twoFrequenciesAreTwoFields() {
    Cli cli = stimulus(example("huang2018-phase-difference"), 120);
    assertThat(cli.out()).startsWith("frame,time_s,1/1,1/2,2/1,2/2\n0,0.0,1,1,1,0\n");
    assertThat(cli.err()).doesNotContain("warning");
  }

  @Test
  void warnsOfWhatTheDisplayCannotShow(@TempDir Path folder) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            decode:
              targets:
                - {id: fast, frequency: 31.25}
                - {id: uneven, frequency: 11}
                - {id: level, frequency: 10}
                - {id: between, frequency: 10, phase: 20}
            """);
    assertThat(stimulus(config, 60).err())
        .contains(
            "31.25 Hz cannot be shown",
            "a cycle of 11 Hz is no whole number of frames",
            "target between: a phase of 20 degrees cannot be shown",
            "targets level and between have the same frames");
  }

  private static Path example(String name) {
    return Checkout.file("deploy/examples/" + name + ".yaml");
  }

  private static Cli stimulus(Path config, int refreshHz) {
    return Cli.run("stimulus", "-c", config, "--refresh", refreshHz).succeeded();
  }

  private static String column(Cli cli, int index) {
    return cli.out()
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1)[index])
        .collect(Collectors.joining());
  }
}

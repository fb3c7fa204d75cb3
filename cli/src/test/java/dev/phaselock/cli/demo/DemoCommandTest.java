package dev.phaselock.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @Test
  void whatIsMeasuredThroughKafkaIsTheSimulatedTruth(@TempDir Path folder) throws IOException {
    Cli demo = Cli.run("demo", "-o", folder, "--subjects", 3, "--seconds", 40).succeeded();
    List<String[]> rows =
        demo.out()
            .lines()
            .filter(line -> line.startsWith("sim"))
            .map(line -> line.split(" +", -1))
            .toList();
    assertThat(rows)
        .hasSize(3)
        .allSatisfy(
            row -> {
              assertThat(
                      Math.IEEEremainder(
                          Double.parseDouble(row[1]) - Double.parseDouble(row[2]), 360))
                  .isCloseTo(0, within(1.0));
              assertThat(Double.parseDouble(row[3]))
                  .isCloseTo(Double.parseDouble(row[4]), within(0.02));
              assertThat(
                      Math.IEEEremainder(
                          Double.parseDouble(row[5]) - Double.parseDouble(row[6]), 360))
                  .isCloseTo(0, within(2.0));
              assertThat(row[7]).isEqualTo(row[9]).isNotEqualTo("0");
              for (String feature : List.of("phase", "comb", "analytic", "plv", "decisions")) {
                assertThat(folder.resolve(row[0] + "/" + row[0] + "/" + feature + ".csv"))
                    .isNotEmptyFile();
              }
            });
    assertThat(demo.out()).containsPattern("Between sim01 and sim02, at C3: PLV (0\\.99|1\\.0)");
    List<String> between = Files.readAllLines(folder.resolve("groups/pair/inter-plv.csv"));
    int chance = List.of(between.get(0).split(",", -1)).indexOf("chance_plv");
    assertThat(Double.parseDouble(between.get(between.size() - 1).split(",", -1)[chance]))
        .as("a chance level that leaves room for the coupling to show")
        .isLessThan(0.9);
    assertThat(Cli.run("demo", "-o", folder).status()).isEqualTo(2);
  }
}

package dev.phaselock.cli.causal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Cli;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CausalEvaluationTest {
  @TempDir Path folder;

  private Cli evaluate(String yaml, Object... more) throws IOException {
    Path config = Files.writeString(folder.resolve("loop.yaml"), yaml);
    Stream<Object> first = Stream.of("evaluate", "-c", config, "-o", folder.resolve("out"));
    return Cli.run(Stream.concat(first, Stream.of(more)).toArray());
  }

  private List<Double> column(String name) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("out/causal-evaluation.csv"));
    int at = List.of(lines.get(0).split(",", -1)).indexOf(name);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1)[at])
        .map(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
        .toList();
  }

  private double mean(String name) throws IOException {
    return column(name).stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }

  @Test
  void tellsALeadWithARhythmFromOneWithout() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("Oz,Fz\n");
    for (int n = 0; n < 60 * 200; n++) {
      double tone = 20 * Math.cos(2 * Math.PI * 10 * n / 200);
      text.append(tone + 10 * random.nextGaussian()).append(',');
      text.append(10 * random.nextGaussian()).append('\n');
    }
    Path file = Files.writeString(folder.resolve("rest.csv"), text);
    Cli cli =
        evaluate("causal: {band: alpha, ahead: 25ms}", "--rate", 200, "--max-errors", "2,45", file)
            .succeeded();
    assertThat(cli.out()).contains("Oz", "Fz", "coverage");
    assertThat(column("max_error_deg")).containsExactly(2.0, 2.0, 45.0, 45.0);
    assertThat(column("triggers").stream().map(count -> count > 0))
        .containsExactly(false, false, true, false);
    assertThat(column("hit_share").get(2)).isEqualTo(1);
    assertThat(column("mean_error_deg").get(0)).isLessThan(8);
    assertThat(column("mean_error_deg").get(1)).isGreaterThan(40);
    assertThat(mean("coverage")).isBetween(0.85, 0.95);
  }

  @Test
  void refusesGatesWithoutACausalSection() throws IOException {
    Cli cli = evaluate("phase: {frequencies: [10]}", "--max-errors", 45, folder);
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains("--max-errors needs a causal section");
  }

  @Test
  @Tag("slow")
  void meetsItsTargetsOnPublicRecordings() throws IOException {
    String yaml =
        """
        leads: {C3h: {C3: 1, FC1: -0.25, FC5: -0.25, CP1: -0.25, CP5: -0.25}}
        causal: {channels: [Oz, C3h, C3], band: alpha, trigger: {max-error: 45}}
        """;
    evaluate(yaml, Checkout.shared("data/eegmmidb")).succeeded();
    assertThat(mean("mean_error_deg")).isLessThan(36.5);
    assertThat(mean("bias_deg")).isBetween(-2.0, 2.0);
    assertThat(mean("coverage")).isBetween(0.88, 0.92);
    assertThat(mean("triggers_per_min")).isGreaterThan(8);
  }
}

package dev.phaselock.cli.ssvep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlvEvaluationTest {
  private static final int TRIAL_SAMPLES = 400;

  @TempDir Path folder;

  /** Every third trial has one tone in all channels. The labels may be the wrong way round. */
  private record Trials(boolean swapped) implements Component {
    @Override
    public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
      for (double[] values : channelsUv) {
        for (int n = 0; n < values.length; n++) {
          long sample = firstSample + n;
          values[n] += isLocked(sample) ? 30 * Math.cos(2 * Math.PI * (double) sample / 10) : 0;
        }
      }
    }

    @Override
    public List<Marker> markers(long fromSample, long toSample, Timebase timebase) {
      return LongStream.range(fromSample, toSample)
          .filter(sample -> sample % TRIAL_SAMPLES == 0)
          .mapToObj(
              sample ->
                  new Marker(sample, TRIAL_SAMPLES, isLocked(sample) != swapped ? "move" : "rest"))
          .toList();
    }

    private static boolean isLocked(long sample) {
      return sample / TRIAL_SAMPLES % 3 == 1;
    }
  }

  private Cli evaluate(boolean... swapped) throws IOException {
    Path files = Files.createDirectory(folder.resolve("files"));
    for (int s = 0; s < swapped.length; s++) {
      Simulation simulation =
          new Simulation(
              "s" + s,
              "s" + s,
              Simulation.montage(3),
              new Timebase(100, 1_767_605_400_000_000L, 0),
              30 * TRIAL_SAMPLES,
              List.of(new Background(s, 10), new Trials(swapped[s])));
      try (BlockSource source = simulation.open(100)) {
        BdfWriter.write(source, files.resolve("s" + s + ".bdf"));
      }
    }
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 3}
            plv: {window: markers}
            """);
    return Cli.run("evaluate", "-c", config, "-o", folder.resolve("out"), files);
  }

  private List<Rows.Row> rows() throws IOException {
    return Rows.of(folder.resolve("out/evaluation.csv"));
  }

  @Test
  void lockedTrialsAreToldFromOthersBesideTheMajorityRate() throws IOException {
    assertThat(evaluate(false, false, false).succeeded().out())
        .contains("90 windows of 3", "66.7%");
    assertThat(rows())
        .hasSize(3 * 8)
        .allSatisfy(
            row -> {
              assertThat(row.number("accuracy")).isGreaterThan(0.95);
              assertThat(row.number("majority_rate")).isEqualTo(20.0 / 30);
            });
  }

  @Test
  void nothingIsLearnedFromTheSubjectWhoIsLeftOut() throws IOException {
    evaluate(false, true).succeeded();
    assertThat(rows()).isNotEmpty().allMatch(row -> row.number("accuracy") < 0.05);
  }

  @Test
  void oneSubjectIsRefused() throws IOException {
    Cli refused = evaluate(false);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("two subjects or more");
  }

  @Test
  @Tag("slow")
  void theCaseStudyRunsOnTheMotorRecordings() {
    Cli study =
        Cli.run(
                "evaluate",
                "-c",
                Checkout.file("deploy/examples/seraj2016-robust-phase.yaml"),
                "-o",
                folder,
                "--subject-pattern",
                "(S[0-9]+)R",
                Checkout.shared("data/eegmmidb"))
            .succeeded();
    assertThat(study.out()).contains("180 windows of 3 subjects", "50.0%");
  }
}

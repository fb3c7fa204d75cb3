package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Main;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.bench.MadeEdf;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class LongRecordingTest {
  @Test
  void tenHoursOf64ChannelsReplayInHalfAGigabyte(@TempDir Path folder) throws Exception {
    MadeEdf.write(folder.resolve("night.edf"), 1, 64, 256, 36_000);
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            phase: {frequencies: [10], window: 2s, hop: 1s}
            analytic: {bands: [{name: alpha, center: 10, pass: 0.3, stop: 0.5}], ensemble: 10, emit: false}
            plv: {pairs: all, window: 4s, hop: 10s}
            """);
    Programs.output(
        Child.jdkTool("java"),
        "-Xmx512m",
        "--add-modules=jdk.incubator.vector",
        "-cp",
        System.getProperty("java.class.path"),
        Main.class.getName(),
        "run",
        "-c",
        config,
        "-o",
        folder.resolve("out"),
        folder.resolve("night.edf"));
    try (Stream<String> phase = Files.lines(folder.resolve("out/night/night/phase.csv"));
        Stream<String> plv = Files.lines(folder.resolve("out/night/night/plv.csv"))) {
      assertThat(phase.count()).isEqualTo(1 + 64 * 35_999);
      assertThat(plv.count()).isEqualTo(1 + 2016 * 3600);
    }
  }
}

package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.Rows.Row;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real recordings against SciPy at the full rate, in float64. */
class ReferenceTest {
  @TempDir Path folder;

  private record Match(Row expected, Row actual) {}

  @Test
  void aMotorRecordingGivesTheReferencesRows() throws IOException {
    Cli.run(
            "run",
            "-c",
            Checkout.shared("vectors/features.yaml"),
            "-o",
            folder,
            Checkout.shared("data/eegmmidb/S001R03.edf"))
        .succeeded();
    assertAgrees(Checkout.shared("vectors"), folder.resolve("S001R03/S001R03"));
  }

  @Test
  void soDoesARawOneWithOffsetsAndAFirstSampleOfZeros() throws Exception {
    Path recording = Checkout.shared("data/ssvep-32/sub-01_task-ssvep_run-1_eeg.bdf");
    String python = Programs.python("mne, pandas, yaml");
    List<String> channels =
        new RecordingFile(recording.toString(), "s", "r", ReadOptions.NONE).info().channels();
    Path config =
        Files.writeString(
            folder.resolve("raw.yaml"),
            Files.readString(Checkout.shared("vectors/features.yaml"))
                .replace(
                    "FCz, C3, C4, Oz-POz",
                    "%s, %s, %s-%s"
                        .formatted(
                            channels.get(0), channels.get(3), channels.get(5), channels.get(7))));
    Programs.output(
        python,
        "-B",
        Checkout.shared("reference/expected.py"),
        config,
        recording,
        folder.resolve("expected"));
    Cli.run("run", "-c", config, "-o", folder, "--subject", "s", recording).succeeded();
    assertAgrees(folder.resolve("expected"), folder.resolve("s/sub-01_task-ssvep_run-1_eeg"));
  }

  private static void assertAgrees(Path expected, Path actual) throws IOException {
    assertThat(rmsError(matched(expected, actual, "phase", "channel", "frequency_hz", "sample")))
        .isLessThan(0.001);
    for (Match match : matched(expected, actual, "comb", "channel", "frequency_hz", "sample")) {
      assertThat(match.actual().number("value_uv"))
          .isCloseTo(match.expected().number("value_uv"), within(0.01));
    }
    assertThat(settledByBand(matched(expected, actual, "analytic", "channel", "band", "sample")))
        .hasSize(2)
        .allSatisfy((band, rows) -> assertThat(rmsError(rows)).isLessThan(0.015));
    assertThat(
            settledByBand(
                matched(expected, actual, "plv", "band", "channel_a", "channel_b", "start_sample")))
        .hasSize(2)
        .allSatisfy(
            (band, rows) ->
                assertThat(
                        rows.stream()
                            .mapToDouble(
                                row ->
                                    Math.abs(
                                        row.actual().number("plv") - row.expected().number("plv")))
                            .average()
                            .orElseThrow())
                    .isLessThan(0.01));
  }

  /** Both files must have the same rows. */
  private static List<Match> matched(Path expected, Path actual, String feature, String... columns)
      throws IOException {
    Function<Row, List<Object>> key =
        row ->
            Stream.of(columns)
                .<Object>map(
                    column ->
                        column.equals("frequency_hz")
                            ? Math.round(1e4 * row.number(column))
                            : row.text(column))
                .toList();
    Map<List<Object>, Row> ours =
        Rows.of(actual.resolve(feature + ".csv")).stream()
            .collect(Collectors.toMap(key, row -> row));
    List<Match> matches =
        Rows.of(expected.resolve(feature + ".csv")).stream()
            .map(row -> new Match(row, ours.remove(key.apply(row))))
            .toList();
    assertThat(ours).isEmpty();
    assertThat(matches).isNotEmpty().noneMatch(match -> match.actual() == null);
    return matches;
  }

  private static Map<String, List<Match>> settledByBand(List<Match> matches) {
    return matches.stream()
        .filter(match -> match.actual().settled())
        .collect(Collectors.groupingBy(match -> match.actual().text("band")));
  }

  private static double rmsError(List<Match> matches) {
    Function<Row, Complex> value =
        row -> Complex.polar(row.number("amplitude_uv"), Math.toRadians(row.number("phase_deg")));
    double error =
        matches.stream()
            .mapToDouble(
                match ->
                    Math.pow(
                        value.apply(match.actual()).minus(value.apply(match.expected())).modulus(),
                        2))
            .sum();
    return Math.sqrt(
        error
            / matches.stream()
                .mapToDouble(match -> Math.pow(match.expected().number("amplitude_uv"), 2))
                .sum());
  }
}

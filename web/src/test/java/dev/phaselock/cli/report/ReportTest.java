package dev.phaselock.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.simulator.Background;
import dev.phaselock.bridge.simulator.Component;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.plots.Frames;
import dev.phaselock.cli.plots.Plot;
import dev.phaselock.cli.plots.RecordRows;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.jobs.output.Result;
import dev.phaselock.jobs.output.ResultFolder;
import dev.phaselock.jobs.output.ResultWriter;
import dev.phaselock.jobs.output.Table;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.testing.ReportData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private static final String PHASE = "phase: {frequencies: [10, 25], window: 1s, hop: 250ms}\n";
  private static final String DECODE =
      """
      decode:
        latency: 140ms
        window: 1s
        targets:
          - {id: "1", frequency: 10, phase: 0}
          - {id: "2", frequency: 10, phase: 90}
          - {id: "3", frequency: 10, phase: 180}
          - {id: "4", frequency: 10, phase: 270}
      """;
  private static final String ALL =
      PHASE
          + """
          comb: {frequencies: [10, 25], feedback: 0.5}
          analytic:
            bands: [{name: narrow, center: 10, pass: 1, stop: 2}, {name: wide, center: 25, pass: 4, stop: 7}]
            ensemble: 1
          plv: {window: 4s, hop: 4s}
          """;

  /** Channel c has 10(c + 1) µV at 10 Hz and 30c + 10 degrees, and 3 µV at 25 Hz. */
  private static final Component[] TONES = {
    new Tone(
        10,
        IntStream.range(0, 3)
            .mapToObj(c -> new Pickup(c, 10 * (c + 1), Math.toRadians(30 * c + 10)))
            .toList()),
    new Tone(25, Pickup.everywhere(3, 3, 0))
  };

  @TempDir Path folder;

  private static BlockSource recording(String subject, int seconds, Component... components) {
    Timebase timebase = new Timebase(200, 1_700_000_000_000_000L, 0);
    return new Simulation(
            subject, "r", List.of("C3", "Cz", "C4"), timebase, 200L * seconds, List.of(components))
        .open(2000);
  }

  private JsonNode report(Format format, String yaml, BlockSource... recordings)
      throws IOException {
    return Reports.report(Reports.results(folder, format, yaml, List.of(recordings)));
  }

  private static void assertAll(double[] values, double expected, double tolerance) {
    // The first and last values of a filter are not settled.
    double[] inner = Arrays.copyOfRange(values, values.length / 10, values.length * 9 / 10);
    assertThat(inner).isNotEmpty();
    Arrays.stream(inner).forEach(value -> assertThat(value).isCloseTo(expected, within(tolerance)));
  }

  @ParameterizedTest
  @EnumSource
  void everyFormatShowsTheSignalsTruthFromItsStartToItsEnd(Format format) throws IOException {
    JsonNode data = report(format, ALL, recording("a", 300, TONES));
    assertThat(data.get("configuration").asText()).isEqualTo(ALL);
    assertThat(data.get("madeBy").asText()).isEqualTo("1.2.3");
    JsonNode plots = data.at("/recordings/0/plots");
    assertAll(ReportData.trace(plots.at("/phase/0"), "locked_phase_deg", 2), 70, 0.1);
    assertAll(ReportData.trace(plots.at("/phase/1"), "amplitude_uv", 1), 3, 0.05);
    assertAll(ReportData.trace(plots.at("/analytic/0"), "amplitude_uv", 1), 20, 0.5);
    assertAll(ReportData.trace(plots.at("/analytic/1"), "amplitude_uv", 1), 3, 0.1);
    assertThat(data.at("/recordings/0/sampled/analytic").asBoolean()).isTrue();
    for (JsonNode band : plots.get("analytic")) {
      assertThat(band.get("t").size()).isBetween(100, 1600);
      assertThat(band.get("t").get(0).asDouble()).isLessThan(3);
      assertThat(band.get("t").get(band.get("t").size() - 1).asDouble()).isGreaterThan(290);
    }
    assertThat(plots.get("comb").findValuesAsText("name")).containsExactly("10 Hz", "25 Hz");
    assertThat(plots.at("/comb/0/t").size()).isBetween(400, 401);
    assertThat(plots.at("/comb/0/t/399").asDouble()).isGreaterThan(299.98);
    assertThat(ReportData.unpack(plots.at("/plv/0/values/phase_diff_deg"), 3))
        .containsExactly(new double[] {30, 60, 30}, within(0.1));
    assertThat(data.at("/recordings/0/sampled/plv").asBoolean()).isFalse();
    assertThat(plots.at("/plv/0/t")).hasSize(75);
  }

  /**
   * One of three channels has no values from 200 s of 1000 s on, so 11/15 of the signal is left.
   */
  @ParameterizedTest
  @EnumSource
  void everyFormatGivesTheUsableShareAndWhenAChannelFailed(Format format) throws IOException {
    Component failure =
        (channelsUv, first, timebase) -> {
          int from = (int) Math.max(0, Math.min(channelsUv[1].length, 200 * 200 - first));
          Arrays.fill(channelsUv[1], from, channelsUv[1].length, Double.NaN);
        };
    BlockSource source = recording("a", 1000, new Background(1, 10), failure);
    JsonNode recording =
        report(format, "phase: {frequencies: [10], hop: 10s}", source).at("/recordings/0");
    assertThat(recording.at("/checked/usable").asDouble()).isCloseTo(11 / 15.0, within(0.005));
    assertThat(recording.at("/checked/sampled").asBoolean()).isFalse();
    JsonNode map = recording.get("qualityMap");
    assertThat(map.get("stepS").asDouble()).isEqualTo(4);
    double[] states = ReportData.unpack(map.at("/channels/1/state"), map.get("columns").asInt());
    assertThat(map.get("states").get((int) Math.round(states[48])).asText()).isEqualTo("good");
    assertThat(map.get("states").get((int) Math.round(states[50])).asText()).isEqualTo("missing");
  }

  @Test
  void aTruncatedTopicIsANoticeAndNoGroup(@TempDir Path results) throws Exception {
    Event cut = new Event("eeg.samples", "", "truncated", 0L, 0L, "", "7 records are gone", 0L);
    ResultWriter writer = new ResultWriter(new ResultFolder(results.toString(), Format.CSV));
    writer.add(Result.of(cut, new RecordCodec().encode(cut)));
    writer.owners().forEach(writer::finish);
    JsonNode report = Reports.report(results);
    assertThat(report.get("groups")).isEmpty();
    assertThat(report.at("/truncations/0").asText()).isEqualTo("eeg.samples: 7 records are gone");
  }

  @Test
  void aMeasureThatOnlyLaterWindowsHaveIsShown() throws IOException {
    Setup[] setups =
        Stream.of("[pli]", "[wpli]")
            .map(each -> "analytic: {bands: [alpha]}\nplv: {measures: " + each + "}")
            .map(yaml -> Config.of(new Yaml("lab.yaml", yaml)).parse())
            .toArray(Setup[]::new);
    Frames frames = new Frames(Plot.PLV, 0);
    RecordRows rows = new RecordRows(frames);
    for (int n = 0; n < setups.length; n++) {
      // The second run goes on longer, and so adds windows with the further measure.
      Recording.replay(
          setups[n],
          recording("a", 10 + 10 * n, TONES),
          record -> {
            if (record instanceof PlvWindow) {
              rows.read(Table.of(record), 0, 1);
            }
          });
      frames.seal();
    }
    assertThat(ReportData.unpack(frames.json(false).at("/0/values/wpli"), 3))
        .containsExactly(new double[] {1, 1, 1}, within(0.01));
  }

  @Test
  void theSameResultsGiveTheSameBytesWhereverTheyLie() throws IOException {
    for (String name : List.of("here", "and there")) {
      List<BlockSource> recordings = List.of(recording("a", 20, TONES), recording("b", 20, TONES));
      Reports.report(Reports.results(folder.resolve(name), Format.CSV, ALL, recordings));
    }
    assertThat(folder.resolve("here/report.html"))
        .hasSameBinaryContentAs(folder.resolve("and there/report.html"));
  }

  @Test
  void aThousandRecordingsAllGetARowAndOnlyAFewGetPlots() throws IOException {
    BlockSource[] recordings =
        IntStream.range(0, 1000)
            .mapToObj(n -> recording("s" + n, 2, TONES))
            .toArray(BlockSource[]::new);
    JsonNode data = report(Format.AVRO, PHASE, recordings);
    assertThat(data.get("recordings")).hasSize(1000);
    assertThat(data.findValues("plots")).hasSize(Report.DEFAULT_DETAIL);
    assertThat(Files.size(folder.resolve("report.html"))).isLessThan(500_000);
    assertThat(new Report(folder, 30).write()).isEmpty();
    assertThat(ReportData.of(folder).findValues("plots")).hasSize(30);
  }

  /** Markers 2.025 s apart meet a 10 Hz tone 90° further on each time. */
  @ParameterizedTest
  @ValueSource(strings = {PHASE, DECODE})
  void phaseWindowsAndResponsesAreReferredBackToTheirMarkers(String yaml) throws IOException {
    Cues cues = new Cues(405, 0, List.of("1", "2", "3", "4"));
    Tone tone = new Tone(10, List.of(new Pickup(1, 10, Math.toRadians(20))));
    JsonNode clusters =
        report(Format.CSV, yaml, recording("a", 83, tone, cues, new Background(1, 0.1)))
            .at("/clusters/0");
    assertThat(clusters.get("lead").asText()).startsWith("Cz");
    assertThat(clusters.get("p").asDouble()).isLessThan(0.001);
    assertThat(clusters.findValuesAsText("hz")).containsOnly("10.0");
    assertThat(clusters.findValues("meanDeg").stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(new double[] {110, -160, -70, 20}, within(0.5));
  }

  @Test
  void searchingLeadsAndFrequenciesFindsNoClusterInNoise() throws IOException {
    BlockSource[] recordings =
        IntStream.range(0, 12)
            .mapToObj(
                n ->
                    recording(
                        "s" + n, 30, new Background(n, 10), new Cues(405, 0, List.of("1", "2"))))
            .toArray(BlockSource[]::new);
    assertThat(report(Format.CSV, PHASE, recordings).findValues("p"))
        .hasSize(12)
        .filteredOn(p -> p.asDouble() < 0.05)
        .hasSizeLessThan(3);
  }

  @Test
  void peaksAreSeriesByRankAndKeepTheirFrequencies() throws IOException {
    JsonNode phase =
        report(
                Format.CSV,
                "phase: {mode: peaks, peaks: 2}",
                recording("a", 10, TONES[0], TONES[1], new Background(1, 0.1)))
            .at("/recordings/0/plots/phase");
    assertThat(phase.findValuesAsText("name")).containsExactly("peak 1", "peak 2");
    assertAll(ReportData.trace(phase.get(1), "frequency_hz", 0), 25, 0.1);
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedFileIsNamedAndTheRestIsStillShown(Format format) throws IOException {
    Reports.results(
        folder, format, PHASE, List.of(recording("a", 5, TONES), recording("b", 5, TONES)));
    String name = "a/r/" + format.fileName(Topic.PHASE);
    Files.writeString(folder.resolve(name), "something,else\n1,2\n");
    assertThat(new Report(folder, Report.DEFAULT_DETAIL).write())
        .singleElement()
        .asString()
        .contains(name + " cannot be read");
    JsonNode data = ReportData.of(folder);
    assertThat(data.get("problems").toString()).contains(name).doesNotContain(folder.toString());
    assertThat(data.at("/recordings/1/plots/phase")).hasSize(2);
  }
}

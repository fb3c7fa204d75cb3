package dev.phaselock.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.plots.Browser;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.testing.Checkout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports as Chromium shows them. */
class ReportPagesTest {
  private static Browser browser;

  @TempDir Path folder;

  /** Starts the browser on first use, so that a test without it is skipped by name. */
  private static void open(Path results) throws InterruptedException {
    browser = browser == null ? new Browser() : browser;
    browser.open(results.resolve("report.html").toUri());
    browser.await("h2", "Configuration");
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void markupAPathAndAFormulaStayTextInThePageTheFoldersAndTheFiles() throws Exception {
    List<String> odd = List.of(Browser.MARKUP, "../x", "=1+1");
    String yaml =
        "phase: {frequencies: [10]}\nanalytic: {bands: [{name: '<b>', center: 10, pass: 2, stop: 4}], ensemble: 1}\nplv: {}\nitpc: {frequencies: [10]}\n# "
            + Browser.MARKUP;
    Path results =
        Reports.results(
            folder.resolve("out"),
            Format.CSV,
            yaml,
            odd.stream()
                .map(
                    name ->
                        new Simulation(
                                name,
                                name,
                                odd,
                                new Timebase(100, 0, 0),
                                3000,
                                Simulation.resting(1, 3))
                            .plus(new Cues(200, 0, odd))
                            .open(1000))
                .toList());
    Cli.run("report", results).succeeded();
    assertThat(Rows.digests(folder).keySet()).allMatch(path -> path.startsWith("out"));
    assertThat(Files.readString(results.resolve("=1+1/=1+1/events.csv")))
        .contains("\n'=1+1,'=1+1,marker,600,0,,'=1+1\n");
    assertThat(Files.readString(results.resolve("=1+1/=1+1/phase.csv")))
        .doesNotContain(",=", "\n=");
    assertThat(Reports.data(results).findValuesAsText("text")).containsAll(odd);
    open(results);
    assertThat(browser.text(".sheet a").lines()).containsExactlyInAnyOrderElementsOf(odd);
    assertThat(browser.text("pre")).isEqualTo(yaml);
    assertThat(browser.text("select")).contains("=1+1", Browser.MARKUP);
    browser.click(Browser.MARKUP);
    browser.await("h3", "Coherence across trials");
    browser.assertSound();
  }

  @Test
  void aRunWithTheDefaultsShowsMoreAlphaAtTheBackWithTheEyesClosed() throws Exception {
    Path open = Checkout.shared("data/eegmmidb/S001R01.edf");
    Path closed = Checkout.shared("data/eegmmidb/S001R02.edf");
    assertThat(Cli.run("run", "-o", folder, "--format", "avro", open, closed).succeeded().err())
        .contains("report.html");
    open(folder);
    String captions = browser.text(".maps figure");
    List<Double> highestUv =
        Pattern.compile("highest (\\S+) µV at (O|Po|Iz)")
            .matcher(captions)
            .results()
            .map(match -> Double.parseDouble(match.group(1)))
            .toList();
    assertThat(highestUv).as(captions).hasSize(2);
    assertThat(highestUv.get(1)).isGreaterThan(3 * highestUv.get(0));
    browser.assertSound();
    Cli.run("run", "-o", folder, "--format", "avro", "--overwrite", "--no-report", open)
        .succeeded();
    assertThat(folder.resolve("report.html")).doesNotExist();
  }

  /** NumPy, with MNE's reader, also finds E2 − E6 best, and a mean length of 0.66 there. */
  @Test
  void anEvaluationShowsEachTargetsPhaseClusterItsAccuracyAndItsConfusion() throws Exception {
    Path data = Checkout.shared("data/ssvep-32");
    Cli.run(
            "evaluate",
            "-c",
            data.resolve("targets.yaml"),
            "-o",
            folder,
            "--methods",
            "projection",
            "--windows",
            "0.5s,1s",
            data)
        .succeeded();
    JsonNode clusters = Reports.data(folder).at("/clusters/0");
    assertThat(clusters.get("lead").asText()).isEqualTo("E2 − E6");
    assertThat(
            clusters.findValues("length").stream()
                .mapToDouble(JsonNode::asDouble)
                .average()
                .orElseThrow())
        .isCloseTo(0.66, within(0.005));
    open(folder);
    assertThat(browser.count(".figures figure")).isEqualTo(8);
    assertThat(browser.count(".figures .hand")).isEqualTo(32);
    assertThat(browser.count(".figures svg > circle")).isEqualTo(320);
    assertThat(browser.text("h3")).contains("Accuracy against window length", "Confusion");
    assertThat(browser.text("pre")).contains("latency: 140ms");
    browser.assertSound();
  }
}

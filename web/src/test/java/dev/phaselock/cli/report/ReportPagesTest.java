package dev.phaselock.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.jobs.output.Format;
import dev.phaselock.testing.Browser;
import dev.phaselock.testing.ReportData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Reports.report(results);
    assertThat(folder.toFile().list()).containsExactly("out");
    assertThat(Files.readString(results.resolve("=1+1/=1+1/events.csv")))
        .contains("\n'=1+1,'=1+1,marker,600,0,,'=1+1\n");
    assertThat(Files.readString(results.resolve("=1+1/=1+1/phase.csv")))
        .doesNotContain(",=", "\n=");
    assertThat(ReportData.of(results).findValuesAsText("text")).containsAll(odd);
    open(results);
    assertThat(browser.text(".sheet a").lines()).containsExactlyInAnyOrderElementsOf(odd);
    assertThat(browser.text("pre")).isEqualTo(yaml);
    assertThat(browser.text("select")).contains("=1+1", Browser.MARKUP);
    browser.click(Browser.MARKUP);
    browser.await("h3", "Coherence across trials");
    browser.assertSound();
  }
}

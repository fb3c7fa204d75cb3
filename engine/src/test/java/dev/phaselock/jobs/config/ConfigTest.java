package dev.phaselock.jobs.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.dsp.phase.PhaseDesign;
import dev.phaselock.jobs.phase.PhaseFeature;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.testing.Script;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      phase:~  frequencies: [10]~  windw: 2s          | lab.yaml:3: unknown key 'phase.windw'; did you mean 'window'?
      chanels: [C3]                                   | lab.yaml:1: unknown key 'chanels'; did you mean 'channels'?
      phase: {frequencies: [10], window: 2}           | lab.yaml:1: phase.window is '2'; give a duration with its unit
      phase: {frequencies: [10], hop: 0s}             | lab.yaml:1: phase.hop is 0s; it must be above 0s
      phase: {frequencies: [10], mode: fft}           | lab.yaml:1: phase.mode is 'fft'; choose from exact, bin, peaks
      phase: {frequencies: [1/0]}                     | lab.yaml:1: phase.frequencies is '1/0'; give a number
      phase:                                          | lab.yaml:1: phase.frequencies is missing
      comb: {frequencies: [24,9]}                     | lab.yaml:1: comb.frequencies has a comma between digits
      comb: {frequencies: [10], feedback: 1}          | lab.yaml:1: comb.feedback must be from 0 to
      max-fill: 1s~max-fill: 2s                       | lab.yaml:2: max-fill is given twice
      channels: [C3, c3]                              | lab.yaml:1: channels names c3 twice
      channels: [C3~phase: 1                          | lab.yaml:2: this is not valid YAML
      ~plv: {pairs: all}                              | lab.yaml:2: plv needs an analytic section
      analytic: {bands: [{name: a, center: 10, pass: 12, stop: 13}]}   | lab.yaml:1: analytic.bands.pass is not below center
      analytic: {bands: [{name: a, center: 10, pass: 1, stop: 1.001}]} | lab.yaml:1: analytic.bands has a band a that cannot be built
      """)
  void aMistakeIsNamedWithItsLine(String yaml, String message) {
    assertThatThrownBy(() -> Configs.lab(yaml.replace('~', '\n')).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "ISO-8859-1, false"
  })
  void anyEncodingLineEndOrLetterCaseReadsAlike(Charset charset, boolean mark, @TempDir Path folder)
      throws IOException {
    String text =
        (mark ? "\ufeff" : "")
            + "# µV\r\nChannels: [NO, Ré]\r\n\r\nPHASE:\r\n  Frequencies: [120/11,12]\r\n  window: 1,5 S\r\n  mode: Bin\r\n";
    Setup setup = Config.read(Files.writeString(folder.resolve("lab.yaml"), text, charset)).parse();
    assertThat(setup.leads().channels())
        .extracting(LeadSettings.Name::text)
        .containsExactly("NO", "Ré");
    assertThat(setup.feature(PhaseFeature.class).orElseThrow().spec())
        .isEqualTo(
            new PhaseDesign.Spec(
                List.of(120.0 / 11, 12.0),
                Duration.ofMillis(1500),
                Duration.ofMillis(250),
                PhaseDesign.Mode.BIN,
                2,
                true));
  }

  @Test
  void noBreakSpacesAreSpaces() {
    assertThat(Configs.lab("comb:\n\u00a0\u00a0frequencies:\u00a0[10]").parse().features())
        .hasSize(1);
  }

  @Test
  void anAbsentSectionIsOff() {
    assertThat(Configs.lab("max-fill: 0s").parse().features()).isEmpty();
  }

  @Property(seed = "1", tries = 400)
  void aDamagedFileIsReadOrRefusedWithItsPlace(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(Script.EVERYTHING);
    String marks = "[]{}:,-#&*!|>'\"\n\t 09e./";
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(
          at, at + random.nextInt(3), String.valueOf(marks.charAt(random.nextInt(marks.length()))));
    }
    try {
      assertThat(Configs.lab(text.toString()).parse().features()).hasSizeLessThanOrEqualTo(4);
    } catch (SettingsException refusal) {
      assertThat(refusal).hasMessageStartingWith("lab.yaml:");
    }
  }
}

package dev.phaselock.jobs.graph;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProvenanceTest {
  private static final InputWatch.Identity TOPIC = new InputWatch.Identity("eeg.samples", "one");
  private static final String SAVED =
      """
      channels: ["01", C4]
      phase: {frequencies: [12.5], window: 2s, detrend: true, mode: exact}
      analytic:
        bands: [{name: alpha, center: 10}]
      """;

  private static Provenance of(String yaml, Map<String, String> models) {
    return Provenance.of(new Config(new Yaml("lab.yaml", yaml), models), TOPIC);
  }

  private static void restore(Provenance saved, Provenance now) {
    now.requireFits(Provenance.read(saved.write()), Set.of("a"));
  }

  private static Provenance calibrated(String... models) {
    Map<String, String> files = new HashMap<>();
    for (String model : models) {
      files.put(files.size() + ".json", model.replace('\'', '"'));
    }
    return of(SAVED, files);
  }

  @Test
  void spellingLayoutAndTimeoutsMayChange() {
    String respelled =
        """
        # Tuesday
        analytic: {bands: {center: 10.0, name: alpha}}
        Phase:
          mode: EXACT
          window: 2000 ms
          detrend: yes
          frequencies: 25/2
        channels:
          - 01
          - C4
        max-fill: 0.02s
        idle-timeout: 1h
        stall-timeout: 1s
        """;
    assertThatNoException().isThrownBy(() -> restore(of(SAVED, Map.of()), of(respelled, Map.of())));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2s         | 4s                        | phase.window was 2s and is now 4s
          [12.5]     | [12.5, 15]                | phase.frequencies was [12.5] and is now [12.5, 15]
          center: 10 | center: 11                | analytic.bands.center was 10 and is now 11
          alpha      | Alpha                     | analytic.bands.name was alpha and is now Alpha
          "01"       | 1                         | channels was 01 and is now 1
          "01", C4   | C4, "01"                  | channels was 01 and is now C4
          mode       | hop: 1s, mode             | phase.hop was absent and is now 1s
          analytic:  | plv:                      | analytic was {...} and is now absent
          phase:     | max-fill: 0s\\nphase:     | max-fill was absent and is now 0s
          """)
  void anyOtherChangeIsNamed(String before, String after, String message) {
    Provenance changed = of(SAVED.replace(before, after.translateEscapes()), Map.of());
    assertThatThrownBy(() -> restore(of(SAVED, Map.of()), changed))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aModelMayChangeUnlessItsSubjectIsBeingRecorded() {
    Provenance saved = calibrated("{'subject': 'a', 'w': 1}", "{'subject': 'b', 'w': 1}");
    restore(saved, calibrated("{'subject': 'c'}", "{'subject':'a','w':1}", "not: json"));

    for (Provenance now : new Provenance[] {calibrated(), calibrated("{'subject': 'a', 'w': 2}")}) {
      assertThatThrownBy(() -> restore(saved, now))
          .hasMessageContaining("--model has changed for subject a");
    }
  }

  @Test
  void aLaterVersionsStateIsRefused() {
    assertThatThrownBy(() -> Provenance.read("{\"format\": 2}"))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("format 2");
  }
}

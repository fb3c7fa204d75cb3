package dev.phaselock.jobs.ssvep;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParadigmsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          targets: [{id: a, frequency: 9}]                                          | from 2 to 256 targets
          targets: [{id: a, frequency: 9}, {id: a, frequency: 10}]                  | the same id
          targets: [{id: a, frequency: 9}, {id: b, frequency: 9, phase: -360}]      | the same frequency and phase
          targets: [{id: a, frequency: 9}, {id: b, frequncy: 10}]                   | did you mean 'frequency'
          method: trca, TWO                                                         | choose from auto, projection
          method: comb, TWO                                                         | the same frequency for every target
          method: phase-difference, TWO                                             | two frequencies
          method: tfsk, TWO                                                         | decode.frequencies is missing
          window: 100ms, TWO                                                        | one cycle of 9 Hz
          markers: {S1: c}, TWO                                                     | neither a target's id
          frequencies: [9, 10], targets: [{id: a, phases: [0, 0]}, {id: b, phases: [90, 90]}] | the same phase difference
          frequencies: [7, 11, 15], targets: [{id: a, code: 01}, {id: b, code: 1}]  | as many for every target
          frequencies: [7, 8, 15], targets: [{id: a, code: 0}, {id: b, code: 1}]    | at least 2s for carriers 1 Hz apart
          """)
  void refusesWithTheLineAndTheRemedy(String section, String complaint) {
    String yaml =
        "\ndecode: {"
            + section.replace("TWO", "targets: [{id: a, frequency: 9}, {id: b, frequency: 10}]")
            + "}";
    assertThatThrownBy(() -> MadeTrials.setup(yaml, Map.of()))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("lab.yaml:2", complaint);
  }
}

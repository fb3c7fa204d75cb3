package dev.phaselock.jobs.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.CombSpan;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.testing.Script;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubjectSettingsTest {
  private static final String LAB =
      """
      channels: [C3, C4]
      phase: {frequencies: [10], window: 1s, hop: 1s}
      comb: {frequencies: [10]}
      subjects:
        - {match: "muse-.*", channels: [TP9], phase: {frequencies: [20], window: 1s, hop: 1s}, comb: off}
        - {match: ".*-1", Phase: {frequencies: [30], window: 1s, hop: 1s}}
      """;

  private static Set<String> results(String subject, String... channels) {
    Script script =
        new Script(
            new Block.Header(subject, "r", "amp", 100, List.of(channels)),
            Collections.nCopies(channels.length, Script.tone(0, 0)));
    Set<String> results = new TreeSet<>();
    Recording.start(
        Configs.lab(LAB).parse(),
        script.block(0, 300),
        record -> {
          if (record instanceof PhaseWindow window) {
            results.add("phase " + window.getChannels() + window.getFrequenciesHz());
          } else if (record instanceof CombSpan) {
            results.add("comb");
          } else if (record instanceof Event event && event.getKind().equals("error")) {
            results.add(event.getDetail());
          }
        });
    return results;
  }

  @Test
  void theFirstMatchOfTheWholeNameReplacesItsKeys() {
    assertThat(results("muse-1", "TP9", "TP10")).containsExactly("phase [TP9][20.0]");
    assertThat(results("cap-1", "C3", "C4")).containsExactly("comb", "phase [C3, C4][30.0]");
    assertThat(results("my-muse-2", "C3", "C4")).containsExactly("comb", "phase [C3, C4][10.0]");
  }

  @Test
  void aSectionThatOnlySomeSubjectsHaveGetsItsTopic() {
    assertThat(Configs.lab("subjects: [{match: a, comb: {frequencies: [10]}}]").results())
        .map(ResultType::label)
        .contains("comb");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {match: "(", channels: [Cz]}           | lab.yaml:5: subjects.match is no regular expression
      {channels: [Cz]}                       | subjects.match is missing
      {match: c, chanels: [Cz]}              | did you mean 'channels'
      {match: c, groups: []}                 | concerns several subjects at once
      {match: a, analytic: {bands: [beta]}}  | would give a other bands than the rest of a group
      {match: c, channels: [Cz]}             | lab.yaml:3: plv.pairs names C3, which is not in channels; add it there (for the subjects that match c, at lab.yaml:5
      """)
  void aMistakeIsNamedWithItsLine(String item, String message) {
    String yaml =
        """
        channels: [C3, C4]
        analytic: {bands: [alpha]}
        plv: {pairs: [[C3, C4]]}
        groups: [{name: g, subjects: [a, b]}]
        subjects: [%s]
        """
            .formatted(item);
    assertThatThrownBy(() -> Configs.lab(yaml).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }
}

package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.text.Yaml;
import org.junit.jupiter.api.Test;

class ConfiguredChannelsTest {
  @Test
  void channelsAreFoundInEverySectionAndBandsAreNotAmongThem() {
    String text =
        """
        reference: AUX1
        bad: []
        leads: {mixed: {Cz: 1, GSR: -0.5}}
        analytic: {bands: [alpha]}
        plv: {pairs: [[O1, Pleth]]}
        summary:
        subjects: [{match: a, channels: [X1]}]
        """;
    assertThat(ConfiguredChannels.in(new Yaml("lab.yaml", text)))
        .contains("AUX1", "GSR", "Pleth", "X1")
        .doesNotContain("alpha", "mixed", "a");
  }
}

package dev.phaselock.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.testing.Checkout;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatedQualityTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "features",
        "synchrony",
        "keypad",
        "chang2017-comb",
        "huang2018-phase-difference",
        "jia2011-frequency-phase",
        "zhao2017-tfsk"
      })
  void simulatedTonesRhythmsAndResponsesAreNoArtefacts(String example) {
    Config config = Config.read(Checkout.file("deploy/examples/" + example + ".yaml"));
    SimulatedLab lab = new SimulatedLab(config, 0);
    List<String> kinds = new ArrayList<>();
    Recording.replay(
        config.parse().with(List.of()),
        lab.record("sim01", lab.usualRateHz(), 60).open(1000),
        record -> {
          if (record instanceof Event event) {
            kinds.add(event.getKind());
          }
        });
    assertThat(kinds).contains("end").doesNotContain("artefact", "noisy", "error");
  }
}

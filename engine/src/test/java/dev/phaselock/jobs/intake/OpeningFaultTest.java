package dev.phaselock.jobs.intake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.phase.PhaseFeature;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class OpeningFaultTest {
  @Test
  void aStageThatFailsToOpenIsOneEventAndTheOthersGoOnAlsoAfterARestore() {
    Setup parsed = Configs.lab("phase: {frequencies: [10], window: 1s, hop: 1s}").parse();
    Feature faulty =
        (layout, output) -> {
          throw new ArithmeticException("no design");
        };
    Setup setup = parsed.with(List.of(faulty, parsed.feature(PhaseFeature.class).orElseThrow()));
    Script script = Script.of(Script.tone(0, 0));
    List<String> errors = new ArrayList<>();
    List<Long> windows = new ArrayList<>();
    Consumer<SpecificRecord> records =
        record -> {
          if (record instanceof Event event && event.getKind().equals("error")) {
            errors.add(event.getDetail());
          } else if (record instanceof PhaseWindow window) {
            windows.add(window.getSample());
          }
        };

    byte[] saved = Recording.start(setup, script.block(0, 210), records).save();
    Recording.restore(setup, saved, records).add(script.block(210, 400));

    assertThat(errors).singleElement().asString().contains("could not start", "no design");
    assertThat(windows).containsExactly(100L, 200L, 300L);
  }
}

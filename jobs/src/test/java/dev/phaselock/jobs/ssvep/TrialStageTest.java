package dev.phaselock.jobs.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.avro.specific.SpecificRecord;

class TrialStageTest {
  private static final Setup CALIBRATED =
      Sitting.setup(Sitting.CONFIG, Map.of("s1.json", new Sitting().model()));

  @Property(seed = "1", tries = 40)
  void blocksLateMarkersAndRestoresChangeNoBit(
      @ForAll @IntRange(min = 1, max = 900) int size,
      @ForAll @IntRange(min = -300, max = 400) int late) {
    Sitting sitting = new Sitting();
    sitting.gapFrom = 1050;
    sitting.gapTo = 1180;
    List<SpecificRecord> expected = sitting.run(CALIBRATED);
    assertThat(Sitting.decisions(expected))
        .hasSize(11)
        .allMatch(each -> each.getTarget().equals(each.getExpected()));
    assertThat(Sitting.run(CALIBRATED, sitting.blocks(size, late)))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Example
  void decidesWithTheWindowsLastSample() {
    var blocks = new Sitting().blocks(1, 0);
    assertThat(Sitting.run(CALIBRATED, blocks.subList(0, Sitting.TRIAL_SAMPLES - 1))).isEmpty();
    assertThat(Sitting.decisions(Sitting.run(CALIBRATED, blocks.subList(0, Sitting.TRIAL_SAMPLES))))
        .hasSize(1);
  }

  @Example
  void samplesAfterTheWindowChangeNothing() {
    Sitting changed = new Sitting();
    for (int i = 2 * (800 + Sitting.TRIAL_SAMPLES); i < changed.samples.length; i++) {
      changed.samples[i] *= -3;
    }
    assertThat(Sitting.decisions(changed.run(CALIBRATED)).subList(0, 5))
        .isEqualTo(Sitting.decisions(new Sitting().run(CALIBRATED)).subList(0, 5));
  }

  @Example
  void aGapTheEndOrNoSignalGivesAnEventAndNoGuess() {
    Sitting sitting = new Sitting();
    sitting.gapFrom = 402;
    sitting.gapTo = 408;
    Arrays.fill(sitting.samples, 2 * 850, 2 * 870, Float.NaN);
    sitting.markers.add(new Marker(2450, 0, "a"));
    List<SpecificRecord> records = sitting.run(CALIBRATED);
    assertThat(Sitting.events(records))
        .extracting(Event::getKind, Event::getSample)
        .containsExactly(
            tuple("skipped-trial", 400L),
            tuple("skipped-trial", 800L),
            tuple("skipped-trial", 2450L));
    assertThat(Sitting.decisions(records)).hasSize(10);
  }

  @Example
  void markersAreMappedAndOthersIgnored() {
    Sitting sitting = new Sitting();
    sitting.markers.clear();
    sitting.markers.addAll(
        List.of(
            new Marker(0, 0, "Stimulus/S  1"),
            new Marker(200, 0, "Trial"),
            new Marker(400, 0, "blink"),
            new Marker(600, 0, "go")));
    Setup setup =
        Sitting.setup(Sitting.CONFIG + "  markers: {Stimulus/S 1: a, go: trial}\n", Map.of());
    assertThat(Sitting.decisions(sitting.run(setup)))
        .extracting(Decision::getMethod, Decision::getTarget, Decision::getExpected)
        .containsExactly(
            tuple("fbcca", "a", "a"), tuple("fbcca", "b", ""), tuple("fbcca", "a", ""));
  }
}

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
      MadeTrials.setup(MadeTrials.CONFIG, Map.of("s1.json", new MadeTrials().model()));

  @Property(seed = "1", tries = 40)
  void blocksLateMarkersAndRestoresChangeNoBit(
      @ForAll @IntRange(min = 1, max = 900) int size,
      @ForAll @IntRange(min = -300, max = 400) int late) {
    MadeTrials made = new MadeTrials();
    made.gapFrom = 1050;
    made.gapTo = 1180;
    List<SpecificRecord> expected = made.run(CALIBRATED);
    assertThat(MadeTrials.decisions(expected))
        .hasSize(11)
        .allMatch(each -> each.getTarget().equals(each.getExpected()));
    assertThat(MadeTrials.run(CALIBRATED, made.blocks(size, late)))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Example
  void decidesWithTheWindowsLastSample() {
    var blocks = new MadeTrials().blocks(1, 0);
    assertThat(MadeTrials.run(CALIBRATED, blocks.subList(0, MadeTrials.TRIAL_SAMPLES - 1)))
        .isEmpty();
    assertThat(
            MadeTrials.decisions(
                MadeTrials.run(CALIBRATED, blocks.subList(0, MadeTrials.TRIAL_SAMPLES))))
        .hasSize(1);
  }

  @Example
  void samplesAfterTheWindowChangeNothing() {
    MadeTrials changed = new MadeTrials();
    for (int i = 2 * (800 + MadeTrials.TRIAL_SAMPLES); i < changed.samples.length; i++) {
      changed.samples[i] *= -3;
    }
    assertThat(MadeTrials.decisions(changed.run(CALIBRATED)).subList(0, 5))
        .isEqualTo(MadeTrials.decisions(new MadeTrials().run(CALIBRATED)).subList(0, 5));
  }

  @Example
  void aGapTheEndOrNoSignalGivesAnEventAndNoGuess() {
    MadeTrials made = new MadeTrials();
    made.gapFrom = 402;
    made.gapTo = 408;
    Arrays.fill(made.samples, 2 * 850, 2 * 870, Float.NaN);
    made.markers.add(new Marker(2450, 0, "a"));
    List<SpecificRecord> records = made.run(CALIBRATED);
    assertThat(MadeTrials.events(records))
        .extracting(Event::getKind, Event::getSample)
        .containsExactly(
            tuple("skipped-trial", 400L),
            tuple("skipped-trial", 800L),
            tuple("skipped-trial", 2450L));
    assertThat(MadeTrials.decisions(records)).hasSize(10);
  }

  @Example
  void markersAreMappedAndOthersIgnored() {
    MadeTrials made = new MadeTrials();
    made.markers.clear();
    made.markers.addAll(
        List.of(
            new Marker(0, 0, "Stimulus/S  1"),
            new Marker(200, 0, "Trial"),
            new Marker(400, 0, "blink"),
            new Marker(600, 0, "go/7")));
    Setup setup =
        MadeTrials.setup(
            MadeTrials.CONFIG + "  markers: {Stimulus/S 1: a, \"go,7\": trial}\n", Map.of());
    assertThat(MadeTrials.decisions(made.run(setup)))
        .extracting(Decision::getMethod, Decision::getTarget, Decision::getExpected)
        .containsExactly(
            tuple("fbcca", "a", "a"), tuple("fbcca", "b", ""), tuple("fbcca", "a", ""));
  }
}

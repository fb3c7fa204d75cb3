package dev.phaselock.jobs.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.Decision;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The keys no-target, confidence and hop in the job. */
class RulesTest {
  private static final Map<String, String> MODELS = Map.of("s1.json", new MadeTrials().model());
  private static final Setup EARLY = setup("confidence: 0.95", MODELS);
  private static final Setup SLIDING = setup("hop: 250ms", Map.of());

  @Property(seed = "1", tries = 8)
  void blocksLateMarkersAndRestoresChangeNoBit(
      @ForAll @IntRange(min = 1, max = 900) int size,
      @ForAll @IntRange(min = -300, max = 400) int late) {
    MadeTrials made = new MadeTrials();
    made.gapFrom = 1050;
    made.gapTo = 1180;
    for (Setup setup : List.of(EARLY, SLIDING)) {
      assertThat(MadeTrials.run(setup, made.blocks(size, late)))
          .containsExactlyInAnyOrderElementsOf(made.run(setup));
    }
  }

  @Example
  void anEarlyDecisionComesWithTheLastSampleOfItsWindow() {
    List<Decision> all = MadeTrials.decisions(new MadeTrials().run(EARLY));
    assertThat(all)
        .hasSize(12)
        .allMatch(each -> each.getTarget().equals(each.getExpected()))
        .allMatch(each -> each.getProbability() >= 0.95 && each.getWindowS() < 0.6);
    int end = 10 + (int) Math.round(100 * all.get(0).getWindowS());
    List<Block> blocks = new MadeTrials().blocks(1, 0);
    assertThat(MadeTrials.decisions(MadeTrials.run(EARLY, blocks.subList(0, end - 1)))).isEmpty();
    assertThat(MadeTrials.decisions(MadeTrials.run(EARLY, blocks.subList(0, end))))
        .containsExactly(all.get(0));
  }

  @Example
  void restIsLabelledAndAnsweredNone() {
    MadeTrials made = gazes("ab-");
    made.markers.addAll(List.of(new Marker(100, 0, "a"), new Marker(1300, 0, "pause")));
    Setup setup = setup("no-target: 1 %\n  markers: {pause: none}", Map.of());
    assertThat(MadeTrials.decisions(made.run(setup)))
        .extracting(Decision::getTarget, Decision::getExpected)
        .containsExactly(tuple("a", "a"), tuple("none", "none"));
  }

  @Example
  void eachSteadyGazeIsChosenOnceWithoutMarkers() {
    for (Setup setup : List.of(SLIDING, setup("hop: 250ms", MODELS))) {
      assertThat(MadeTrials.decisions(gazes("bb-ba").run(setup)))
          .extracting(Decision::getTarget)
          .containsExactly("b", "b", "a");
    }
    assertThat(MadeTrials.decisions(gazes("-").run(SLIDING))).isEmpty();
  }

  @Example
  void whatCannotWorkIsRefusedAtItsLine() {
    Map.of(
            "no-target: 10", "give from 0.1% to 50%",
            "no-target: some%", "give from 0.1% to 50%",
            "confidence: 1", "give from 0.5 to 0.99",
            "hop: 1ms", "at least 20ms",
            "hop: 250ms\n  method: etrca", "needs markers")
        .forEach(
            (key, complaint) ->
                assertThatThrownBy(() -> setup(key, Map.of()))
                    .hasMessageContainingAll("lab.yaml:", complaint));
  }

  private static Setup setup(String key, Map<String, String> models) {
    return MadeTrials.setup(MadeTrials.CONFIG + "  " + key + "\n", models);
  }

  /** Five seconds for each letter, where a dash is rest, and no markers. */
  private static MadeTrials gazes(String letters) {
    MadeTrials made = new MadeTrials();
    made.markers.clear();
    Random random = new Random(2);
    for (int i = 0; i < made.samples.length; i++) {
      int n = i / 2;
      int target = "abc".indexOf(letters.charAt(Math.min(letters.length() - 1, n / 500)));
      double response = target < 0 ? 0 : 5 * Math.sin(2 * Math.PI * (9 + 2 * target) * n / 100);
      made.samples[i] = (float) (response / (1 + i % 2) + 2 * random.nextGaussian());
    }
    return made;
  }
}

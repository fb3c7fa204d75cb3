package dev.phaselock.jobs.epochs;

import static dev.phaselock.jobs.locking.Plays.bits;
import static dev.phaselock.jobs.locking.Plays.details;
import static dev.phaselock.jobs.locking.Plays.epoched;
import static dev.phaselock.jobs.locking.Plays.noise;
import static dev.phaselock.jobs.locking.Plays.only;
import static dev.phaselock.jobs.locking.Plays.play;
import static dev.phaselock.jobs.locking.Plays.withMarkers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.EpochPhase;
import dev.phaselock.schemas.avro.EpochPlv;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EpochsTest {
  private static final String TEN =
      "epochs: {frequencies: [10], from: -200ms, to: 400ms, step: 50ms, cycles: 4}";

  private static Marker[] every(int samples, int count, String text) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Marker(200 + (long) samples * i, 0, text))
        .toArray(Marker[]::new);
  }

  @Test
  void aToneThatIsLockedToTheMarkerHasItsPhaseAtEachLatency() {
    Script script = Script.of(Script.tone(25, 30_000), Script.tone(-35, 0));
    List<SpecificRecord> records = play(TEN, script, 2000, every(150, 10, "go"));
    List<EpochPhase> phases = only(EpochPhase.class, records);
    assertThat(phases).hasSize(13);
    assertThat(phases.get(0).getLatencyS()).isEqualTo(-0.2);
    assertThat(phases.get(12).getLatencyS()).isEqualTo(0.4);
    assertThat(phases.get(4).getTrials()).containsExactly(10, 10);
    assertThat(phases.get(4).getItpc().get(0)).isCloseTo(1, within(1e-5f));
    assertThat(phases.get(4).getAmplitudeUv().get(0)).isCloseTo(10, within(0.01f));
    assertThat(phases.get(4).getPhaseDeg().get(0)).isCloseTo(25, within(0.05f));
    assertThat(phases.get(5).getPhaseDeg().get(0)).isCloseTo(25 - 180, within(0.05f));
    assertThat(only(EpochPlv.class, records).get(4).getPhaseDiffDeg().get(0))
        .isCloseTo(-60, within(0.05f));
  }

  @Test
  void lagsThatDifferBetweenTrialsGiveTheClosedForms() {
    // Three trials lead by 90° and one lags by 90°, so the six pairs of trials agree as often as
    // not.
    DoubleUnaryOperator switching =
        n -> (n < 600 ? Script.tone(90, 0) : Script.tone(-90, 0)).applyAsDouble(n);
    EpochPlv plv =
        only(
                EpochPlv.class,
                play(TEN, Script.of(Script.tone(0, 0), switching), 1000, every(150, 4, "go")))
            .get(4);
    assertThat(plv.getPlv().get(0)).isCloseTo(0.5f, within(1e-4f));
    assertThat(plv.getPhaseDiffDeg().get(0)).isCloseTo(90, within(0.01f));
    assertThat(plv.getPpc().get(0)).isCloseTo(0, within(1e-4f));
    assertThat(plv.getWpliDebiased().get(0)).isCloseTo(0, within(1e-4f));
    assertThat(plv.getImSum().get(0)).isCloseTo(200, within(0.1f));
    assertThat(plv.getImAbsSum().get(0)).isCloseTo(400, within(0.1f));
    assertThat(plv.getImSquareSum().get(0)).isCloseTo(40_000, within(20f));
  }

  @Test
  void aChannelLosesTheWholeTrialInWhichItLacksSamples() {
    Script script =
        Script.of(Script.with(Script.tone(0, 0), 380, 390, Double.NaN), Script.tone(0, 0));
    List<SpecificRecord> records = play(TEN, script, 1000, every(150, 4, "go"));
    assertThat(only(EpochPhase.class, records))
        .allSatisfy(phase -> assertThat(phase.getTrials()).containsExactly(3, 4))
        .allSatisfy(phase -> assertThat(phase.getAllTrials()).isEqualTo(4));
    assertThat(only(EpochPlv.class, records).get(0).getTrials()).containsExactly(3);
    assertThat(details("skipped-trial", records)).singleElement().asString().contains("go for C3");
  }

  @ParameterizedTest
  @CsvSource({"50, -200", "-120, 1400"})
  void anEpochIsOneTrialAndLendsNoSampleToAnother(int zeroOffset, int fromMs) {
    // Each epoch also holds the marker of its neighbour. Only two windows lie within it.
    List<Marker> markers =
        IntStream.range(0, 12).mapToObj(i -> new Marker(100L * i + 50, 0, "go")).toList();
    String yaml =
        "epochs: {frequencies: [10], cycles: 4, step: 400ms, from: %dms, to: %dms}"
            .formatted(fromMs, fromMs + 2400);
    List<SpecificRecord> records =
        play(yaml, epoched(Script.of(noise(1, 2000)), 5, 100, zeroOffset, 30, markers), true);
    List<Integer> trials =
        only(EpochPhase.class, records).stream().map(phase -> phase.getTrials().get(0)).toList();
    assertThat(trials.subList(0, 2)).containsOnly(5);
    assertThat(trials.subList(2, trials.size())).containsOnly(0);
    assertThat(details("warning", records)).anyMatch(detail -> detail.contains("beyond the epoch"));
  }

  @Test
  void severalTextsPoolUnderOneLabel() {
    String yaml = TEN.replace("{", "{markers: {hands: [left, right], any: all}, ");
    Marker[] markers = {
      new Marker(100, 0, "left"), new Marker(300, 0, "right"), new Marker(500, 0, "feet")
    };
    assertThat(only(EpochPhase.class, play(yaml, Script.of(noise(1, 1000)), 1000, markers)))
        .extracting(phase -> phase.getLabel() + " " + phase.getTrials().get(0))
        .containsOnly("any 3", "hands 2");
  }

  @Test
  void aMarkerThatTheRecordingLacksIsNamedBesideThoseThatItHas() {
    String yaml = TEN.replace("{", "{markers: [T1], ");
    assertThat(
            details("no-rows", play(yaml, Script.of(noise(1, 1000)), 1000, every(150, 3, "S 1"))))
        .singleElement()
        .asString()
        .contains("T1", "S 1", "epochs.markers");
  }

  @Test
  void theStateDoesNotGrowWithTheTrials() {
    Script script = Script.of(Script.tone(0, 0), Script.tone(40, 0));
    String yaml = "quality: {action: off}\n" + TEN;
    Recording recording =
        Recording.start(Configs.lab(yaml).parse(), script.block(0, 1000), record -> {});
    List<Integer> sizes = new ArrayList<>();
    for (long first = 1000; first < 100_000; first += 1000) {
      recording.add(script.block(first, first + 1000, new Marker(first, 0, "go")));
      sizes.add(recording.save().length);
    }
    assertThat(sizes.get(98)).isLessThanOrEqualTo(sizes.get(5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "from: 1s, to: 0s | epochs.to lies before from",
        "step: 0.01ms | epochs.step gives 150001 latencies",
        "cycles: 0.5 | at least 1 cycle",
        "step: 0.2ms, markers: [MANY] | 100 markers × 1 frequencies × 7501 latencies"
      })
  void badSettingsAreRefusedByName(String keys, String complaint) {
    String many = String.join(", ", IntStream.range(0, 100).mapToObj(i -> "m" + i).toList());
    String yaml = "epochs: {frequencies: [10], " + keys.replace("MANY", many) + "}";
    assertThatThrownBy(() -> Configs.lab(yaml).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(complaint);
  }

  @Property(seed = "1", tries = 15)
  void noBitDependsOnBlocksOnHowLateMarkersComeOrOnRestores(@ForAll long seed) {
    Random random = new Random(seed);
    int pop = random.nextInt(2900);
    Script script =
        Script.of(noise(seed, 3000), Script.with(noise(seed + 1, 3000), pop, pop + 20, 5000));
    int gap = 300 + random.nextInt(2400);
    List<Marker> markers =
        IntStream.range(0, 25)
            .mapToObj(i -> new Marker(random.nextInt(3000), random.nextInt(700), "m" + i % 3))
            .toList();
    String yaml = "quality: {action: %s}\n%s".formatted(seed % 2 == 0 ? "flag" : "reject", TEN);
    List<SpecificRecord> early =
        play(yaml, withMarkers(script, 3000, gap, markers, marker -> 0), false);
    List<Block> late =
        withMarkers(
            script,
            1 + random.nextInt(90),
            gap,
            markers,
            marker -> marker.sample() + Math.floorMod(31 * marker.length(), 500));
    assertThat(only(EpochPlv.class, early)).hasSize(3 * 13);
    assertThat(bits(play(yaml, late, true)).equals(bits(early))).isTrue();
  }
}

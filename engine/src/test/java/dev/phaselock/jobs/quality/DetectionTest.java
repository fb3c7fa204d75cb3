package dev.phaselock.jobs.quality;

import static dev.phaselock.jobs.quality.Faults.blink;
import static dev.phaselock.jobs.quality.Faults.during;
import static dev.phaselock.jobs.quality.Faults.hiss;
import static dev.phaselock.jobs.quality.Faults.pop;
import static dev.phaselock.jobs.quality.Faults.tone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.quality.ChannelState;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.QualityWindow;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectionTest {
  private static final Eeg REST = Eeg.resting(8, 250, 30);
  private static final Eeg ONE = REST.only(List.of("C3"));

  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(doubles = {125, 128, 173.61, 256, 500, 1000, 2048})
  void windowsCoverTheRecordingAndMeasureTonesAtAnyRate(double rateHz) {
    Eeg made =
        Eeg.resting(1, rateHz, 6)
            .with("C3", (t, unused) -> 90_000)
            .plus("C3", tone(10, 20))
            .plus("C3", tone(60, 300));
    Findings found = made.run("{}");
    long next = 0;
    for (QualityWindow window : found.only(QualityWindow.class)) {
      assertThat(window.getStartSample()).isEqualTo(next);
      next += window.getLength();
      assertThat(window.getMainsHz()).isEqualTo(60);
      assertThat(window.getMainsUv().get(0)).isCloseTo(300, within(2f));
      assertThat(window.getRmsUv().get(0)).isCloseTo((float) (20 / Math.sqrt(2)), within(0.3f));
    }
    assertThat(next).isEqualTo(made.samples());
    assertThat(found.states("C3")).hasSize(6).containsOnly(ChannelState.MAINS);
    assertThat(found.events("mains")).hasSize(1);
    assertThat(found.events("artefact")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, 160, 256, 2048})
  void eachKindOfArtefactIsNamedAndNothingElse(double rateHz) {
    Eeg rest = Eeg.resting(1, rateHz, 24);
    float rail = rest.value((int) (20 * rateHz), "C3") + 80;
    Findings found =
        rest.plus("C3", pop(5.03, 400, 0.2))
            .plus("C3", blink(10.1, 200, 0.35))
            .plus("C3", during(15, 16, hiss(random, 30 * Math.sqrt(Math.max(1, rateHz / 250)))))
            .with(
                "C3",
                (t, value) ->
                    t >= 20 && t < 21
                        ? Math.min(rail, value + tone(3, 150).applyAsDouble(t))
                        : value)
            .run("{}");
    assertThat(found.events("artefact"))
        .extracting(event -> event.getDetail().split(" ", -1)[0])
        .containsExactly("pop", "blink", "muscle", "clipping");
    for (double timeS : new double[] {5.02, 5.1, 9.95, 10.25, 15.05, 15.95, 20.05, 20.8}) {
      assertThat(found.marks("C3", timeS)).as("at %s s", timeS).isTrue();
    }
    assertThat(found.markedS("C3")).isLessThan(6.5);
    assertThat(found.events("noisy")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"10, 200", "8.5, 100", "15, 100", "30, 50", "40, 40", "45, 20"})
  void aStrongRhythmThatComesAndGoesIsNoArtefactAndNoMains(double frequencyHz, double peakUv) {
    Findings found =
        REST.plus(
                "Oz",
                t ->
                    Math.max(0, Math.sin(Math.PI * (t - 5) / 4))
                        * tone(frequencyHz, peakUv).applyAsDouble(t))
            .plus("O1", during(10, 20, tone(frequencyHz, peakUv / 2)))
            .run("{}");
    assertThat(found.events("artefact")).isEmpty();
    assertThat(found.events("noisy")).isEmpty();
    assertThat(found.events("mains"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains("50 Hz");
  }

  @Test
  void driftAndACoarseConverterAreNoArtefacts() {
    Findings found =
        REST.plus("C3", t -> 500 * t)
            .plus("C4", t -> 3000 * Math.exp(-t / 8))
            .with("Cz", (t, value) -> 4 * Math.round(value / 4))
            .run("{}");
    assertThat(found.events("artefact")).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Faults.Loose.class)
  void aLooseElectrodeIsNamedWithinFiveSecondsAndRecovers(Faults.Loose kind) {
    Findings found =
        REST.plus("Cz", during(0, 18, Faults.loose(kind, 400, 8.1, 250, random))).run("{}");
    assertThat(found.events("noisy")).extracting(Event::getChannel).containsExactly("Cz");
    assertThat(found.timeS(found.events("noisy").get(0))).isBetween(8.1, 13.1);
    assertThat(found.events("recovered", "Cz"))
        .singleElement()
        .satisfies(event -> assertThat(found.timeS(event)).isBetween(18.0, 26.0));
    assertThat(found.states("Cz").subList(14, 18)).containsOnly(ChannelState.NOISY);
    assertThat(found.states("C3")).containsOnly(ChannelState.GOOD);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.3, 1, 100})
  void oneLargePopDoesNotMakeAChannelNoisy(double decayS) {
    Findings found = REST.plus("Cz", pop(10, 5000, decayS)).run("{}");
    assertThat(found.marks("Cz", 10)).isTrue();
    assertThat(found.events("noisy")).isEmpty();
  }

  @Test
  void channelsThatAreAllBadFromTheStartAreNoisyThroughout() {
    for (Eeg rest : List.of(REST, ONE)) {
      Eeg bad = rest.plusEverywhere(tone(50, 5000));
      for (String channel : rest.channels()) {
        bad = bad.plus(channel, hiss(random, 1000));
      }
      Findings found = bad.run("{}");
      for (String channel : rest.channels()) {
        assertThat(found.states(channel)).noneMatch(ChannelState::isUsable);
        assertThat(found.states(channel).subList(4, 30)).containsOnly(ChannelState.NOISY);
      }
      assertThat(found.events("mains")).isNotEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"50.05, 30", "59.9, 500", "49.95, 5000"})
  void mainsThatIsOffItsNominalFrequencyIsNoArtefact(double frequencyHz, double peakUv) {
    Findings found =
        REST.plusEverywhere(tone(frequencyHz, peakUv))
            .plusEverywhere(tone(2 * frequencyHz, peakUv / 10))
            .run("{}");
    assertThat(found.events("artefact")).isEmpty();
    assertThat(found.only(QualityWindow.class).get(20).getMainsHz())
        .isEqualTo(Math.rint(frequencyHz));
  }

  @Test
  void noiseIsNoMainsAndMainsThatStopsIsSaidToHaveGone() {
    Eeg noise = Eeg.resting(1, 160, 120).with("C3", (t, unused) -> 10 * random.nextGaussian());
    assertThat(noise.run("{}").events("mains")).isEmpty();
    Findings found = noise.plus("C3", during(20, 40, tone(60, 20))).run("{}");
    assertThat(found.events("mains"))
        .extracting(found::timeS)
        .singleElement()
        .satisfies(timeS -> assertThat(timeS).isBetween(20.0, 27.0));
    assertThat(found.events("recovered"))
        .extracting(Event::getDetail)
        .containsExactly("the mains at 60 Hz has gone");
  }

  @ParameterizedTest
  @ValueSource(doubles = {5, 10, 15, 44.8, 48, 55})
  void aPureToneIsNoMains(double frequencyHz) {
    Eeg pure = ONE.with("C3", (t, unused) -> tone(frequencyHz, 50).applyAsDouble(t));
    assertThat(pure.run("{}").events("mains")).isEmpty();
  }

  @Test
  void whatTheRecordingCallsBadIsAnArtefactOnEveryChannel() {
    Findings found =
        REST.run(
            Configs.lab("{}").parse(),
            List.of(new Marker(1000, 500, "BAD_blink"), new Marker(3000, 500, "badger")),
            List.of(new Notice("cms", 5000, 250, "", "")));
    for (String channel : REST.channels()) {
      assertThat(found.events("artefact", channel))
          .extracting(event -> event.getSample() + "+" + event.getLength())
          .containsExactly("1000+500", "5000+250");
    }
  }

  @Test
  void aChannelWithoutValuesIsMissingForJustThatTime() {
    Findings found =
        REST.with("Cz", (t, value) -> t >= 10 && t < 12 ? Double.NaN : value).run("{}");
    assertThat(found.states("Cz").subList(9, 13))
        .containsExactly(
            ChannelState.GOOD, ChannelState.MISSING, ChannelState.MISSING, ChannelState.GOOD);
    assertThat(found.events("artefact")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"S001R02", "S002R02", "S003R02"})
  void realEegWithClosedEyesIsLeftAlone(String name) {
    Eeg all = Eeg.read("eegmmidb/" + name + ".edf");
    for (Eeg eeg :
        List.of(
            all,
            all.only(List.of("C3", "C4", "O1")),
            all.only(List.of("O1")),
            all.only(List.of("C4")))) {
      Findings found = eeg.run("{}");
      assertThat(found.events("noisy")).isEmpty();
      eeg.channels().stream()
          .filter(channel -> channel.startsWith("O"))
          .forEach(channel -> assertThat(found.markedS(channel)).isLessThan(0.05 * 60));
    }
  }

  @Test
  void everyRealBlinkIsMarked() {
    Eeg eeg = Eeg.read("eegmmidb/S003R01.edf");
    for (Findings found : List.of(eeg.run("{}"), eeg.only(List.of("Fp1")).run("{}"))) {
      int blinking = 0;
      for (int n = 0; n < eeg.samples(); n++) {
        if (eeg.value(n, "Fp1") > 400) {
          blinking++;
          assertThat(found.marks("Fp1", n / 160.0)).as("at sample %d", n).isTrue();
        }
      }
      assertThat(blinking).isGreaterThan(100);
      assertThat(found.events("noisy", "Fp1")).isEmpty();
    }
  }
}

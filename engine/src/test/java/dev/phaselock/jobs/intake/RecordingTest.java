package dev.phaselock.jobs.intake;

import static dev.phaselock.testing.Script.tone;
import static dev.phaselock.testing.Script.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.testing.Script;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecordingTest {
  private static final Script CLEAN = Script.of(tone(0, 100), tone(90, -300));

  private final TreeMap<Long, float[]> leads = new TreeMap<>();
  private final List<Long> segmentEnds = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private Consumer<Samples> onSamples = samples -> {};

  /** Notes what a stage is given. */
  private final class Probe implements Stage {
    @Override
    public void samples(Samples samples) {
      onSamples.accept(samples);
      for (long n = samples.firstSample(); n < samples.endSample(); n++) {
        assertThat(
                leads.put(
                    n,
                    Arrays.copyOfRange(
                        samples.values(), samples.position(n), samples.position(n + 1))))
            .isNull();
      }
    }

    @Override
    public void marker(Marker marker) {
      markers.add(marker);
    }

    @Override
    public void endSegment() {
      segmentEnds.add(leads.lastKey() + 1);
    }

    @Override
    public long reachSamples() {
      return 0;
    }

    @Override
    public void save(StateWriter out) {}

    @Override
    public void restore(StateReader in) {}
  }

  private void play(String yaml, Block... blocks) {
    Setup parsed = Configs.lab(yaml).parse();
    List<Feature> features = new ArrayList<>(parsed.features());
    features.add((layout, output) -> new Probe());
    Recording recording =
        Recording.start(
            parsed.with(features),
            blocks[0],
            record -> {
              if (record instanceof Event event) {
                events.add(event);
              }
            });
    Arrays.stream(blocks).skip(1).forEach(recording::add);
  }

  private List<String> notable() {
    return events.stream()
        .filter(event -> !Set.of("clock", "marker", "end").contains(event.getKind()))
        .map(
            event ->
                "%s %d+%d %s"
                    .formatted(
                        event.getKind(), event.getSample(), event.getLength(), event.getChannel())
                    .strip())
        .toList();
  }

  private List<String> details(String kind) {
    return events.stream()
        .filter(event -> event.getKind().equals(kind))
        .map(Event::getDetail)
        .toList();
  }

  private List<Long> empty(int lead) {
    return leads.keySet().stream().filter(n -> Float.isNaN(leads.get(n)[lead])).toList();
  }

  private static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  @Test
  void repeatsAreDroppedAlsoInPartAndAfterTheEnd() {
    play(
        "",
        CLEAN.block(0, 50),
        CLEAN.block(0, 50),
        CLEAN.block(40, 80),
        CLEAN.end(80),
        CLEAN.block(40, 80),
        CLEAN.end(80));
    assertThat(leads.keySet()).containsExactlyElementsOf(range(0, 80));
    assertThat(notable()).containsExactly("repeat 0+50", "repeat 40+10", "repeat 40+40");
    assertThat(details("end")).hasSize(1);
  }

  @Test
  void aSecondPublisherThatOverlapsIsAnErrorEvenWhenItGetsAhead() {
    Script twin =
        Script.of(n -> 1e6, n -> 1e6)
            .as(new Block.Header("s", "r", "twin", 100, CLEAN.header().channels()));
    play("", CLEAN.block(0, 10), twin.block(0, 10), twin.block(10, 20), CLEAN.block(10, 20));
    assertThat(notable()).containsExactly("error 0+10");
    assertThat(details("error").get(0)).contains("twin", "amp");
    assertThat(leads.get(15L)[0]).isEqualTo(90);
  }

  @Test
  void aSecondPublisherMayTakeOver() {
    play(
        "",
        CLEAN.block(0, 10),
        CLEAN.as(new Block.Header("s", "r", "next", 100, CLEAN.header().channels())).block(10, 20));
    assertThat(notable()).isEmpty();
    assertThat(leads).hasSize(20);
  }

  @Test
  void aChangeOfChannelOrderIsAnError() {
    play(
        "",
        CLEAN.block(0, 10),
        CLEAN.as(new Block.Header("s", "r", "amp", 100, List.of("C4", "C3"))).block(10, 20));
    assertThat(notable()).containsExactly("error 10+10");
    assertThat(leads).hasSize(10);
  }

  @Test
  void aShortGapIsInterpolatedAndALongerOneEndsTheSegment() {
    Script ramp = Script.of(n -> 5 + 3 * n);
    play("", ramp.block(0, 10), ramp.block(12, 20), ramp.block(23, 30), ramp.end(30));
    assertThat(leads.get(11L)).containsExactly(38);
    assertThat(leads).doesNotContainKeys(20L, 22L);
    assertThat(segmentEnds).containsExactly(20L, 30L);
    assertThat(notable()).containsExactly("filled 10+2", "gap 20+3");
  }

  @Test
  void aShortNanRunIsInterpolatedAndALongerOneEmptiesOnlyItsChannel() {
    Script holes =
        Script.of(
            with(with(n -> 5 + 3 * n, 9, 11, Double.POSITIVE_INFINITY), 20, 23, Double.NaN),
            with(tone(0, 0), 50, 300, Double.NaN));
    play("", holes.block(0, 10), holes.block(10, 21), holes.block(21, 400));
    assertThat(leads.get(9L)[0]).isEqualTo(32);
    assertThat(empty(0)).isEqualTo(range(20, 23));
    assertThat(empty(1)).isEqualTo(range(50, 300));
    assertThat(notable())
        .containsExactly(
            "filled 9+2 C3",
            "nan 20+3 C3",
            "missing 50+0 C4",
            "nan 50+250 C4",
            "recovered 300+250 C4");
  }

  @Test
  void aChannelIsEmptyFromTwoSecondsOfOneValueUntilItChanges() {
    play(
        "channels: [c3, C3-C4, C4]",
        Script.of(with(with(tone(0, 0), 100, 450, 187_500), 500, 699, 3), tone(0, 5))
            .block(0, 800));
    assertThat(empty(0)).isEqualTo(range(299, 450));
    assertThat(empty(1)).containsAll(range(299, 450));
    assertThat(empty(2)).isEmpty();
    assertThat(notable())
        .filteredOn(event -> !event.startsWith("artefact"))
        .containsExactly("flat 299+0 c3", "railed 299+0 c3", "recovered 450+151 c3");
  }

  @Test
  void theReferenceItselfIsAFlatLead() {
    play("reference: [C4]", CLEAN.block(0, 300));
    assertThat(leads.get(0L)[0]).isCloseTo(410, within(1e-3f));
    assertThat(notable()).containsExactly("flat 199+0 C4");
  }

  @Test
  void theAverageMakesNoStepWhenAChannelLeavesIt() {
    play(
        "reference: average",
        Script.of(tone(0, 0), tone(180, 0), with(n -> 30_000 + n % 2 / 128, 50, 80, Double.NaN))
            .block(0, 120));
    assertThat(leads)
        .allSatisfy(
            (n, row) ->
                assertThat((double) row[0])
                    .isCloseTo(tone(0, -10_000).applyAsDouble(n.doubleValue()), within(0.01)));
  }

  @Test
  void aFirstSampleOfZerosIsReplacedByTheSecond() {
    Script raw = Script.of(with(tone(0, 9000), 0, 1, 0), with(tone(0, -7000), 0, 1, 0));
    play("", raw.block(0, 1), raw.block(1, 5));
    assertThat(leads.get(0L)).isEqualTo(leads.get(1L));
    assertThat(notable()).containsExactly("zero-start 0+1");
  }

  @Test
  void aMarkerComesOnceIfInTimeAndIsAnEventIfLate() {
    Marker inTime = new Marker(100, 0, "a");
    play(
        "",
        CLEAN.block(0, 600),
        CLEAN.block(600, 600, inTime),
        CLEAN.block(600, 600, inTime),
        CLEAN.block(600, 610, new Marker(99, 0, "b")));
    assertThat(markers).containsExactly(inTime);
    assertThat(notable()).containsExactly("late-marker 99+0");
  }

  @Test
  void theClockIsStatedAtEachSegmentAndMinuteAndItsLeapIsAnEvent() {
    Block next = CLEAN.block(6500, 12_001);
    play(
        "",
        CLEAN.block(50, 6100),
        CLEAN.block(6200, 6500),
        new Block(
            next.header(),
            6500,
            next.timeUs() - 3_600_000_000L,
            next.samplesUv(),
            List.of(),
            List.of(),
            false));
    assertThat(details("clock"))
        .containsExactly(
            "2009-08-12T16:15:00.500Z",
            "2009-08-12T16:16:00Z",
            "2009-08-12T16:16:02Z",
            "2009-08-12T15:17:00Z");
    assertThat(notable()).containsExactly("gap 6100+100", "clock-leap 6500+0");
  }

  @Test
  void namesMatchLooselyAndAChannelWinsOverABipolarLead() {
    Script named =
        Script.of(n -> 1, n -> 20, n -> 300)
            .as(new Block.Header("s", "r", "amp", 100, List.of("EEG Fz-Ref", "Cz..", "Fz-Cz")));
    play("channels: [FZ, fz-cz, Cz-Fz]", named.block(0, 1));
    assertThat(leads.get(0L)).containsExactly(1, 300, 19);
  }

  @Test
  void aMissingChannelIsOneErrorThatNamesIt() {
    play("\nchannels: [C3-C5]", CLEAN.block(0, 10), CLEAN.block(10, 20));
    assertThat(details("error"))
        .singleElement()
        .asString()
        .startsWith("lab.yaml:2: r has no channel C5; the nearest is C3");
    assertThat(leads).isEmpty();
  }

  @Test
  void tooLowARateCostsOnlyThatFeature() {
    play("comb: {frequencies: [90]}", CLEAN.block(0, 10));
    assertThat(details("error"))
        .singleElement()
        .asString()
        .startsWith("lab.yaml:1: comb frequency 90 Hz is above half the rate of r (100 Hz)");
    assertThat(leads).hasSize(10);
  }

  @Test
  void aFaultInAStageBecomesAnErrorEvent() {
    onSamples =
        samples -> {
          throw new IllegalStateException("broken");
        };
    play("", CLEAN.block(0, 10), CLEAN.block(10, 20), CLEAN.end(20));
    assertThat(details("error")).singleElement().asString().contains("broken");
    assertThat(details("end")).hasSize(1);
  }
}

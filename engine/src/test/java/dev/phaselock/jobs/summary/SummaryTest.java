package dev.phaselock.jobs.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.jobs.config.Configs;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.jobs.locking.Plays;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.avro.PlvSummary;
import dev.phaselock.schemas.avro.PlvWindow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummaryTest {
  private static final int RATE_HZ = 50;
  private static final String ALPHA =
      "quality: {action: off}\nanalytic: {bands: [alpha], ensemble: 1, emit: false}\n";

  /** Independent noise, of which c1 also has so much of c0. */
  private static Block noise(
      int channels, int seconds, double mixed, long seed, List<Marker> markers) {
    Random random = new Random(seed);
    float[] values = new float[channels * seconds * RATE_HZ];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (float) (10 * random.nextGaussian() + (i % channels == 1 ? mixed * values[i - 1] : 0));
    }
    List<String> names = IntStream.range(0, channels).mapToObj(c -> "c" + c).toList();
    return new Block(
        new Block.Header("s", "r", "p", RATE_HZ, names), 0, 0, values, markers, List.of(), true);
  }

  private static List<SpecificRecord> play(String yaml, Block block) {
    return Plays.play(ALPHA + yaml, List.of(block), false);
  }

  private static List<PlvSummary> summaries(List<SpecificRecord> records) {
    return Plays.only(PlvSummary.class, records);
  }

  /** Windows of 1 to 5 s in turn, which are called T0, T1 and T2. */
  private static List<Marker> trials(int seconds) {
    List<Marker> markers = new ArrayList<>();
    for (int i = 0, at = 3 * RATE_HZ; at < (seconds - 8) * RATE_HZ; i++) {
      markers.add(new Marker(at, (1L + i % 5) * RATE_HZ, "T" + i % 3));
      at += (1 + i % 5) * RATE_HZ;
    }
    return markers;
  }

  @Test
  void aRowHasTheMeanOfItsSettledWindowsAndARegionThatOfItsPairs() {
    List<SpecificRecord> records =
        play(
            "plv: {measures: [wpli]}\nsummary: {regions: {left: [c0, c2], right: [c1]}}",
            noise(3, 60, 0.5, 1, List.of()));
    List<PlvWindow> settled =
        Plays.only(PlvWindow.class, records).stream()
            .filter(window -> !window.getSettled().contains(false))
            .toList();
    assertThat(settled).hasSizeBetween(45, 56);
    PlvSummary summary = summaries(records).get(0);
    assertThat(summary.getEnds().stream().map(summary.getNames()::get))
        .containsExactly("c0", "c1", "c0", "c2", "c1", "c2", "left", "left", "left", "right");
    assertThat(summary.getRegionPairs()).containsExactly(0, 0, 0, 1, 2);
    assertThat(summary.getWindows()).containsOnly((long) settled.size());
    assertThat(summary.getMeasures()).containsExactly("plv", "wpli");
    List<Float> mean = summary.getMean();
    for (int i = 0; i < 3; i++) {
      int pair = i;
      assertThat((double) mean.get(pair))
          .isCloseTo(
              settled.stream()
                  .mapToDouble(window -> window.getPlv().get(pair))
                  .average()
                  .orElseThrow(),
              within(1e-6));
      assertThat((double) mean.get(5 + pair))
          .isCloseTo(
              settled.stream()
                  .mapToDouble(window -> window.getWpli().get(pair))
                  .average()
                  .orElseThrow(),
              within(1e-6));
    }
    assertThat(mean.get(4)).isCloseTo((mean.get(0) + mean.get(2)) / 2, within(1e-6f));
    // The mixture has no lag, so the PLV finds it and the wPLI does not.
    assertThat(summary.getQ().get(0)).isLessThan(1e-4f);
    assertThat(summary.getQ().get(4)).isLessThan(0.01f);
    assertThat(summary.getP().get(5)).isGreaterThan(0.05f);
  }

  @ParameterizedTest
  @CsvSource({"4s, 60", "4s, 600", "markers, 120", "20s, 60"})
  void independentLeadsGiveAPBelow5PercentAsOftenAsThat(String window, int seconds) {
    PlvSummary summary =
        summaries(
                play(
                    "plv: {window: " + window + "}\nsummary: {labels: none}",
                    noise(40, seconds, 0, seconds, trials(seconds))))
            .get(0);
    assertThat(summary.getP()).hasSize(780).doesNotContain(Float.NaN);
    assertThat(summary.getP().stream().filter(p -> p < 0.05).count() / 7.8).isBetween(2.0, 8.0);
    assertThat(average(summary.getSurrogate()) / average(summary.getMean()))
        .isCloseTo(1, within(0.03));
  }

  private static double average(List<Float> values) {
    return values.stream().mapToDouble(Float::doubleValue).average().orElseThrow();
  }

  @Test
  void oneLongMarkerIsTestedAgainstItsOwnRotations() {
    PlvSummary summary =
        summaries(
                play(
                    "plv: {window: markers}\nsummary: {}",
                    noise(3, 60, 0.3, 2, List.of(new Marker(250, 2500, "block")))))
            .get(0);
    assertThat(summary.getWindows()).containsOnly(1L);
    assertThat(summary.getQ().get(0)).isLessThan(0.01f);
    assertThat(summary.getQ().subList(1, 3)).allMatch(q -> q > 0.05);
  }

  @Test
  void steadyTonesLockWhetherShiftedOrNot() {
    Block block = noise(2, 60, 0, 3, List.of());
    for (int i = 0; i < block.samplesUv().length; i++) {
      block.samplesUv()[i] =
          (float) (20 * Math.cos(2 * Math.PI * 10.3 * (i >> 1) / RATE_HZ + i % 2));
    }
    PlvSummary summary = summaries(play("plv: {}\nsummary: {}", block)).get(0);
    assertThat(summary.getSurrogate().get(0)).isGreaterThan(0.999f);
    assertThat(summary.getP().get(0)).isGreaterThan(0.2f);
  }

  @Test
  void aResponseThatIsTheSameInEveryTrialIsPartOfChance() {
    List<Marker> markers =
        IntStream.range(1, 50).mapToObj(i -> new Marker(113L * i, 100, "go")).toList();
    Block block = noise(2, 120, 0, 10, markers);
    for (Marker marker : markers) {
      for (int i = 0; i < 200; i++) {
        double phaseRad = 2 * Math.PI * 10 * (i >> 1) / RATE_HZ + i % 2 * Math.PI / 2;
        block.samplesUv()[2 * (int) marker.sample() + i] += (float) (10 * Math.cos(phaseRad));
      }
    }
    PlvSummary summary =
        summaries(play("plv: {window: markers, measures: [pli]}\nsummary: {}", block)).get(0);
    for (int measure = 0; measure < 2; measure++) {
      assertThat(summary.getMean().get(measure))
          .isGreaterThan(0.6f)
          .isCloseTo(summary.getSurrogate().get(measure), within(0.03f));
      assertThat(summary.getP().get(measure)).isGreaterThan(0.01f);
    }
  }

  @Test
  void labelsJoinAndSelectMarkers() {
    Block block = noise(2, 120, 0, 4, trials(120));
    List<PlvSummary> each = summaries(play("plv: {window: markers}\nsummary: {}", block));
    assertThat(each).extracting(PlvSummary::getLabel).containsExactly("T0", "T1", "T2");
    assertThat(
            summaries(play("plv: {window: markers}\nsummary: {labels: {move: [T1, '*2']}}", block)))
        .singleElement()
        .satisfies(
            move -> {
              assertThat(move.getLabel()).isEqualTo("move");
              assertThat(move.getWindows())
                  .containsExactly(
                      each.get(1).getWindows().get(0) + each.get(2).getWindows().get(0));
            });
    assertThat(
            Plays.details(
                "no-rows", play("plv: {window: markers}\nsummary: {labels: {x: [T9]}}", block)))
        .singleElement()
        .asString()
        .startsWith("summary: none of the")
        .contains("summary.labels");
  }

  @Test
  void tooLittleSignalLeavesPEmptyAndSaysSo() {
    List<SpecificRecord> records = play("plv: {}\nsummary: {}", noise(2, 9, 1, 5, List.of()));
    assertThat(summaries(records).get(0).getP()).containsExactly(Float.NaN);
    assertThat(Plays.details("warning", records)).singleElement().asString().contains("p is empty");
  }

  @Test
  void aFlatLeadHasNoRowsAndLeavesTheOthersAlone() {
    Block block = noise(3, 60, 0.5, 6, List.of());
    PlvSummary whole = summaries(play("plv: {}\nsummary: {}", block)).get(0);
    for (int i = 2; i < block.samplesUv().length; i += 3) {
      block.samplesUv()[i] = 0;
    }
    PlvSummary summary = summaries(play("plv: {}\nsummary: {}", block)).get(0);
    assertThat(summary.getEnds()).containsExactly(0, 1);
    assertThat(summary.getP()).containsExactly(whole.getP().get(0));
  }

  @Property(tries = 4, seed = "15")
  void neitherBlocksNorRestoresChangeABit(
      @ForAll @IntRange(min = 20, max = 900) int size, @ForAll boolean byMarkers) {
    String yaml =
        ALPHA
            + "plv: {window: %s, measures: [pli, envelope_corr]}\nsummary: {regions: {all: [c0, c1, c2]}, labels: none}"
                .formatted(byMarkers ? "markers" : "2s");
    Block whole = noise(3, 110, 0.3, 7, trials(110));
    List<SpecificRecord> expected = Plays.play(yaml, List.of(whole), false);
    assertThat(summaries(expected)).hasSize(1);
    assertThat(Plays.bits(Plays.play(yaml, cut(whole, size), true)))
        .isEqualTo(Plays.bits(expected));
  }

  @Test
  void theStateDoesNotGrowWithTheRecording() {
    List<Block> blocks = cut(noise(2, 900, 0, 8, List.of()), 100);
    Recording recording =
        Recording.start(
            Configs.lab(ALPHA + "plv: {}\nsummary: {}").parse(), blocks.get(0), record -> {});
    int[] largest = new int[3];
    for (int i = 1; i < blocks.size(); i++) {
      recording.add(blocks.get(i));
      largest[i / 150] = Math.max(largest[i / 150], recording.save().length);
    }
    assertThat(largest[2]).isLessThanOrEqualTo(largest[1] * 101 / 100);
  }

  @Test
  void aRegionWithAnUnknownLeadIsRefusedByName() {
    assertThat(
            Plays.details(
                "error",
                play("plv: {}\nsummary: {regions: {front: [c7]}}", noise(2, 9, 0, 9, List.of()))))
        .singleElement()
        .asString()
        .contains("lab.yaml:4", "no channel c7");
  }

  @Test
  void tooLargeASummaryOfAGroupIsRefusedAtTheStart() {
    List<String> channels = IntStream.range(0, 256).mapToObj(c -> "c" + c).toList();
    String yaml =
        ALPHA
            + "summary: {}\ngroups: [{name: big, subjects: [a, b], pairs: all, measures: all, channels: "
            + channels
            + "}]";
    assertThatThrownBy(() -> Configs.lab(yaml).parse())
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll("big", "limit of 524288 pairs times measures");
  }

  private static List<Block> cut(Block whole, int size) {
    int channels = whole.header().channels().size();
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < whole.count(); first += size) {
      int from = first;
      int end = Math.min(whole.count(), first + size);
      blocks.add(
          new Block(
              whole.header(),
              first,
              first * 1_000_000L / RATE_HZ,
              Arrays.copyOfRange(whole.samplesUv(), first * channels, end * channels),
              whole.markers().stream()
                  .filter(marker -> marker.sample() >= from && marker.sample() < end)
                  .toList(),
              List.of(),
              end == whole.count()));
    }
    return blocks;
  }
}

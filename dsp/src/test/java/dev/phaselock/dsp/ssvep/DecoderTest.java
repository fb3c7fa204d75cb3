package dev.phaselock.dsp.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DecoderTest {
  private static final List<Target> MIXED = TrialMaker.targets(2, 9, 11, 13);

  static Stream<String> trained() {
    return Stream.of("auto", "projection", "etrca", "tdca");
  }

  @ParameterizedTest
  @MethodSource("trained")
  void decodesRawSignalsAtAnyRateAndNumberOfLeads(String method) {
    for (TrialMaker maker :
        List.of(
            TrialMaker.of(MIXED, 250, 1, 2),
            TrialMaker.of(MIXED, 100, 3, 2),
            TrialMaker.of(MIXED, 2048, 4, 6),
            TrialMaker.of(MIXED, 160, 64, 3))) {
      assertThat(
              TrialMaker.accuracy(
                  maker.calibrated(method, maker.trials(k -> 3)), maker.trials(k -> 3)))
          .as("%s Hz, %d leads", maker.experiment().rateHz(), maker.leads())
          .isEqualTo(1);
    }
  }

  @ParameterizedTest
  @MethodSource("trained")
  void learnsFromUnbalancedTrials(String method) {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 4, 2);
    Decoder decoder = maker.calibrated(method, maker.trials(k -> k == 0 ? 20 : 1 + k % 2));
    assertThat(TrialMaker.accuracy(decoder, maker.trials(k -> 3))).isEqualTo(1);
  }

  /** TDCA is not among them: its criterion is the scatter between repeats. */
  @ParameterizedTest
  @CsvSource({"auto", "projection"})
  void learnsFromOneTrialOfEachTarget(String method) {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 4, 2);
    Decoder decoder = maker.calibrated(method, maker.trials(k -> 1));
    assertThat(TrialMaker.accuracy(decoder, maker.trials(k -> 3))).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("trained")
  void learnsFromSignalsWithoutNoise(String method) {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 4, 0);
    assertThat(
            TrialMaker.accuracy(
                maker.calibrated(method, maker.trials(k -> 2)), maker.trials(k -> 1)))
        .isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("trained")
  void copesWithFlatMissingAndDependentLeads(String method) {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 6, 2);
    Consumer<float[][]> flatAndBridged =
        leads -> {
          Arrays.fill(leads[1], 187_500);
          leads[3] = leads[2].clone();
        };
    Decoder decoder = maker.calibrated(method, spoiled(maker, flatAndBridged));
    assertThat(TrialMaker.accuracy(decoder, spoiled(maker, flatAndBridged))).isEqualTo(1);
    assertThat(
            TrialMaker.accuracy(
                decoder,
                spoiled(maker, flatAndBridged.andThen(leads -> leads[4][400] = Float.NaN))))
        .isEqualTo(1);
  }

  @Test
  void makesNoChoiceWithoutALiveLead() {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 2, 2);
    Epoch flat = new Epoch(new float[2][500]);
    assertThat(maker.calibrated("auto", maker.trials(k -> 2)).decide(flat)).isEmpty();
    assertThat(maker.calibrated("fbcca", List.of()).decide(flat)).isEmpty();
  }

  @Test
  void neverChoosesATargetThatCalibrationLacked() {
    TrialMaker maker = TrialMaker.of(MIXED, 250, 2, 2);
    Decoder decoder = maker.calibrated("auto", maker.trials(k -> k == 1 ? 0 : 2));
    assertThat(TrialMaker.accuracy(decoder, maker.trials(k -> k == 1 ? 0 : 2))).isEqualTo(1);
    assertThat(TrialMaker.accuracy(decoder, maker.trials(k -> k == 1 ? 4 : 0))).isZero();
  }

  @Test
  void autoSharesTrialsBetweenTargetsWhereTrcaCannot() {
    TrialMaker maker = TrialMaker.of(TrialMaker.targets(4, 9, 10, 11, 12), 250, 4, 7);
    List<Trial> calibration = maker.trials(k -> 2);
    List<Trial> test = maker.trials(k -> 8);
    double autoErrors = 1 - TrialMaker.accuracy(maker.calibrated("auto", calibration), test);
    double trcaErrors = 1 - TrialMaker.accuracy(maker.calibrated("etrca", calibration), test);
    assertThat(autoErrors).isLessThan(trcaErrors / 2);
  }

  @ParameterizedTest
  @CsvSource({"1, 9 10.5 12 14, fbcca", "4, 10 12, fbcca", "8, 31.25, comb"})
  void autoWithoutAModelPicksAMethodThatSuitsTheTargets(int phases, String hertz, String expected) {
    double[] frequenciesHz =
        Stream.of(hertz.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    TrialMaker maker = TrialMaker.of(TrialMaker.targets(phases, frequenciesHz), 500, 2, 1);
    Decoder decoder =
        Decoder.uncalibrated(Methods.named("auto").orElseThrow(), maker.experiment()).orElseThrow();
    assertThat(decoder.method()).isEqualTo(expected);
    assertThat(TrialMaker.accuracy(decoder, maker.trials(k -> 2))).isEqualTo(1);
  }

  @Test
  void fbccasCorrelationReachesOneThoughTheWindowCutsACycle() {
    Experiment experiment =
        new Experiment(
            TrialMaker.targets(1, 6, 13),
            Duration.ZERO,
            Duration.ofMillis(250),
            new Tuning(1, Tuning.Spatial.LEARNED, false, 60, 0.98),
            100);
    // With more leads than samples, any reference has a correlation of 1, and the weight is 1.25.
    Random random = new Random(1);
    double[][] epoch = Signals.matrix(60, c -> Signals.of(125, n -> random.nextGaussian()));

    assertThat(new Fbcca().scorer(experiment).scores(epoch))
        .containsExactly(new double[] {1.25, 1.25}, within(1e-4));
  }

  @Test
  void calibrationFreesTheCombFromTheLatencyAndPolarity() {
    TrialMaker maker = TrialMaker.of(TrialMaker.targets(8, 31.25), 500, 1, 1);
    Consumer<float[][]> invert =
        leads -> IntStream.range(0, leads[0].length).forEach(n -> leads[0][n] *= -1);
    List<Trial> half = spoiled(maker, invert).stream().filter(trial -> trial.target() < 4).toList();
    assertThat(TrialMaker.accuracy(maker.calibrated("comb", half), spoiled(maker, invert)))
        .isEqualTo(1);
  }

  @Test
  void equalSpacingGivesTheTargetsOfOneFrequencyTheSameLag() {
    Experiment plain = TrialMaker.of(MIXED, 250, 2, 4).experiment();
    Tuning spaced = new Tuning(3, Tuning.Spatial.BIPOLAR, true, 60, 0.98);
    TrialMaker maker =
        new TrialMaker(
            new Experiment(MIXED, plain.latency(), plain.window(), spaced, 250),
            2,
            2,
            new Random(1));
    Parameters learned =
        Decoder.calibrate(new Projection(), maker.experiment(), maker.trials(k -> 3));
    float[][] lagsDeg = learned.matrices().get("reference-deg-1");
    assertThat(lagsDeg[0]).isEqualTo(lagsDeg[1]).isNotEqualTo(lagsDeg[2]);
    assertThat(learned.matrices().get("filters-1")[0]).containsExactly(1, -1);
  }

  @ParameterizedTest
  @CsvSource({"10 12 15", "31.25", "9.25 9.75 14.75"})
  void recoversTheLatency(String hertz) {
    double[] frequenciesHz =
        Stream.of(hertz.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    TrialMaker maker = TrialMaker.of(TrialMaker.targets(4, frequenciesHz), 256, 3, 4);
    assertThat(ResponseLatency.seconds(maker.experiment(), maker.trials(k -> 3)))
        .isCloseTo(TrialMaker.LATENCY_S, within(0.002));
  }

  @Test
  void transferRateIsWolpaws() {
    // Four choices a minute of 3 bits each; and 1 - H(0.9) = 0.531 bits for two targets.
    assertThat(TransferRate.bitsPerMinute(8, 1, 15)).isCloseTo(12, within(1e-12));
    assertThat(TransferRate.bitsPerMinute(2, 0.9, 60)).isCloseTo(0.531004, within(1e-6));
    assertThat(TransferRate.bitsPerMinute(4, 0.1, 1)).isZero();
  }

  private static List<Trial> spoiled(TrialMaker maker, Consumer<float[][]> spoil) {
    return maker.trials(k -> 3).stream()
        .map(
            trial -> {
              float[][] samples = maker.samples(trial.target());
              spoil.accept(samples);
              return new Trial(new Epoch(samples), trial.target());
            })
        .toList();
  }
}

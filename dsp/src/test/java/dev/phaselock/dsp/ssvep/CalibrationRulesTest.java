package dev.phaselock.dsp.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Locking, probabilities and false alarms, on trials whose truth is known. */
class CalibrationRulesTest {
  private static final int RATE_HZ = 128;
  private static final int LEADS = 3;
  private static final Method AUTO = new Auto();
  private static final Experiment EXPERIMENT =
      new Experiment(
          TrialMaker.targets(1, 10, 15, 17),
          Duration.ZERO,
          Duration.ofSeconds(1),
          Tuning.DEFAULT,
          RATE_HZ);
  private static final Rule TEN_PERCENT = new Rule(0.1, 0, Duration.ZERO);

  private final Random random = new Random(1);

  @Test
  void theLockedShareIsThatOfTheJitter() {
    assertThat(Calibration.locking(learn(trials(45, 1, () -> 0)))).isGreaterThan(0.9);
    assertThat(Calibration.locking(learn(trials(45, 1, this::anyPhaseRad)))).isLessThan(0.15);
    // A normal phase error of one radian leaves exp(-1) of the power in the mean.
    assertThat(Calibration.locking(learn(trials(90, 1, random::nextGaussian))))
        .isCloseTo(Math.exp(-1), within(0.15));
  }

  @Test
  void withAFreePhaseAModelHelpsAndItsProbabilitiesHold() {
    Decoder decoder =
        Decoder.calibrated(AUTO, EXPERIMENT, LEADS, learn(trials(90, 0.3, this::anyPhaseRad)));
    List<Trial> fresh = trials(450, 0.3, this::anyPhaseRad);
    double accuracy = TrialMaker.accuracy(decoder, fresh);
    assertThat(accuracy)
        .isBetween(
            TrialMaker.accuracy(Decoder.uncalibrated(AUTO, EXPERIMENT).orElseThrow(), fresh), 0.95);
    double promised =
        fresh.stream()
            .mapToDouble(t -> decoder.decide(t.epoch()).orElseThrow().probability())
            .average()
            .orElseThrow();
    assertThat(promised).isCloseTo(accuracy, within(0.07));
  }

  @Test
  void restGetsATargetAtAboutTheStatedRateWithoutRestTrials() {
    List<Trial> rest = trials(500, 0, this::anyPhaseRad);
    Parameters ofLocked = learn(trials(30, 1, () -> 0));
    for (Decoder decoder :
        List.of(
            Decoder.uncalibrated(AUTO, EXPERIMENT, TEN_PERCENT).orElseThrow(),
            Decoder.calibrated(
                AUTO, EXPERIMENT, LEADS, learn(trials(30, 1, this::anyPhaseRad)), TEN_PERCENT),
            Decoder.calibrated(AUTO, EXPERIMENT, LEADS, ofLocked, TEN_PERCENT),
            Decoder.calibrated(
                AUTO, EXPERIMENT, LEADS, ofLocked, new Rule(0.1, 0.95, Duration.ZERO)))) {
      List<Trial> some = decoder.windowSamples().size() > 1 ? rest.subList(0, 200) : rest;
      long alarms =
          some.stream().filter(t -> decoder.decide(t.epoch()).orElseThrow().hasTarget()).count();
      assertThat((double) alarms / some.size()).isBetween(0.04, 0.14);
      assertThat(TrialMaker.accuracy(decoder, trials(30, 1, () -> 0))).isGreaterThan(0.9);
    }
  }

  private double anyPhaseRad() {
    return 2 * Math.PI * random.nextDouble();
  }

  private static Parameters learn(List<Trial> trials) {
    return Decoder.calibrate(AUTO, EXPERIMENT, trials);
  }

  /** A sinusoid that fades over the leads, in white noise of which half is common to them. */
  private List<Trial> trials(int count, double amplitude, DoubleSupplier phaseRad) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              Flicker flicker =
                  new Flicker(
                      EXPERIMENT.targets().get(i % 3).first().frequencyHz(),
                      phaseRad.getAsDouble());
              float[][] samples = new float[LEADS][2 * RATE_HZ];
              for (int n = 0; n < 2 * RATE_HZ; n++) {
                double response = amplitude * Math.cos(flicker.phaseRadAt((double) n / RATE_HZ));
                double common = random.nextGaussian();
                for (int c = 0; c < LEADS; c++) {
                  samples[c][n] =
                      (float) (response * (1 - c * 0.75) + common + random.nextGaussian());
                }
              }
              return new Trial(new Epoch(samples), i % 3);
            })
        .toList();
  }
}

package dev.phaselock.dsp.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Waves;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What bands given by their edges, and the notch, make of tones. */
class BandResponseTest {
  private static final Notch FIFTY = new Notch(List.of(50.0), Notch.USUAL_ALIASES);

  private static AnalyticDesign design(Band band, int ensemble, Notch notch, double rateHz) {
    return new AnalyticDesign(band, new AnalyticDesign.Spec(ensemble, null, 0, notch), rateHz);
  }

  private static DoubleUnaryOperator tone(double amplitudeUv, double frequencyHz) {
    return timeS -> amplitudeUv * Math.cos(2 * Math.PI * frequencyHz * timeS + 1);
  }

  /** The largest distance of a settled value from the analytic signal of a tone. */
  private static double worstErrorUv(
      AnalyticDesign design, double amplitudeUv, double frequencyHz, DoubleUnaryOperator... parts) {
    return errorsUv(design, 2, amplitudeUv, frequencyHz, parts).stream()
        .max(Double::compare)
        .orElseThrow();
  }

  /** That distance for each settled value, where so many seconds are far from both ends. */
  private static List<Double> errorsUv(
      AnalyticDesign design,
      int seconds,
      double amplitudeUv,
      double frequencyHz,
      DoubleUnaryOperator... parts) {
    double rateHz = design.rateHz();
    int length = (int) (2 * design.settlingSamples() + seconds * rateHz);
    Samples samples =
        Waves.sampled(
            0,
            length,
            n -> List.of(parts).stream().mapToDouble(part -> part.applyAsDouble(n / rateHz)).sum());
    List<Double> errors = new ArrayList<>();
    AnalyticStream stream =
        new AnalyticStream(
            design,
            1,
            false,
            rows -> {
              for (int n = 0; n < rows.count(); n++) {
                double phaseRad = Math.toRadians(rows.phaseDeg(n, n + 1)[0]);
                Complex found = Complex.polar(rows.amplitudeUv()[n * rows.width()], phaseRad);
                Complex truth =
                    Complex.polar(
                        amplitudeUv, 2 * Math.PI * frequencyHz * rows.sample(n) / rateHz + 1);
                if (rows.settled()[n * rows.width()]) {
                  errors.add(found.minus(truth).modulus());
                }
              }
            });
    stream.add(samples);
    stream.endSegment();
    return errors;
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 4, 250",
    "1, 4, 160",
    "8, 13, 2048",
    "1, 40, 100",
    "30, 45, 125",
    "70, 150, 1000"
  })
  void tonesFromEdgeToEdgePassWithTheirPhaseOverAnOffsetAndItsDrift(
      double lowHz, double highHz, double rateHz) {
    AnalyticDesign design = design(Band.between("b", lowHz, highHz), 5, Notch.NONE, rateHz);
    DoubleUnaryOperator drift = timeS -> 40_000 + 200 * timeS + 5000 * Math.exp(-timeS / 20);
    for (double hertz : new double[] {lowHz, (lowHz + highHz) / 2, highHz}) {
      assertThat(worstErrorUv(design, 10, hertz, tone(10, hertz), drift)).isLessThan(0.15);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 4, 0.5, 5", "4, 8, 3, 9", "8, 13, 7, 14.625", "13, 30, 11.375, 33.75"})
  void theGainIsAHalfWhereItIsInMne(double lowHz, double highHz, double lowerHz, double upperHz) {
    AnalyticDesign design = design(Band.between("b", lowHz, highHz), 1, Notch.NONE, 160);
    assertThat(design.gain(lowerHz)).isCloseTo(0.5, within(0.01));
    assertThat(design.gain(upperHz)).isCloseTo(0.5, within(0.01));
    assertThat(worstErrorUv(design, 5, upperHz, tone(10, upperHz))).isLessThan(0.1);
  }

  @ParameterizedTest
  @CsvSource({"100", "160", "250", "2048"})
  void alphaFollowsItsSamplesWithinTwoSecondsAndStopsMains(double rateHz) {
    AnalyticDesign design = design(Band.between("alpha", 8, 13), 3, Notch.NONE, rateHz);
    assertThat(design.maxDelaySamples() / rateHz).isLessThan(2);
    assertThat(worstErrorUv(design, 10, 10, tone(10, 10), tone(5000, 49.9))).isLessThan(0.05);
  }

  @ParameterizedTest
  @CsvSource({
    // low, high, rate, the tone, mains as it is, and the highest harmonic
    "30, 45, 160, 40, 50.3, 1",
    "30, 45, 1000, 44, 49.8, 5",
    "30, 170, 500, 75, 50.1, 4",
    "13, 30, 125, 19, 50.1, 3"
  })
  void theNotchRemovesMainsThatStraysWithItsHarmonicsAndMovesNoPhase(
      double lowHz, double highHz, double rateHz, double toneHz, double mainsHz, int harmonics) {
    Band band = Band.between("b", lowHz, highHz);
    DoubleUnaryOperator mains =
        timeS -> {
          double sum = 0;
          for (int k = 1; k <= harmonics; k++) {
            sum += tone(5000.0 / k, k * mainsHz).applyAsDouble(timeS);
          }
          return sum;
        };
    assertThat(worstErrorUv(design(band, 2, FIFTY, rateHz), 10, toneHz, tone(10, toneHz), mains))
        .isLessThan(0.2);
    assertThat(
            worstErrorUv(design(band, 2, Notch.NONE, rateHz), 10, toneHz, tone(10, toneHz), mains))
        .isGreaterThan(1000);
  }

  @Test
  void theNotchWorksInABandGivenByItsCentre() {
    AnalyticDesign design = design(new Band("b", 48, 4, 6, 0), 1, FIFTY, 500);
    // The elliptic filter's ripple of 0.2 dB is 0.23 µV of this tone.
    assertThat(worstErrorUv(design, 10, 47, tone(10, 47), tone(5000, 50.1))).isLessThan(0.35);
  }

  @ParameterizedTest
  @CsvSource({"0, 500, false", "500, 0, false", "2000, 3000, false", "0, 500, true"})
  void noSettledValueHoldsASuddenChangeOfTheMains(
      double beforeUv, double afterUv, boolean elliptic) {
    Band band = elliptic ? new Band("b", 48, 5, 8, 0) : Band.between("b", 40, 55);
    AnalyticDesign design = design(band, 1, FIFTY, 250);
    DoubleUnaryOperator mains =
        timeS -> tone(timeS < 20.3 ? beforeUv : afterUv, 50).applyAsDouble(timeS);
    List<Double> errors = errorsUv(design, 30, 10, 45, tone(10, 45), mains);
    assertThat(errors).hasSizeGreaterThan(15 * 250 / design.step());
    assertThat(errors.stream().max(Double::compare).orElseThrow()).isLessThan(1);
  }

  @Test
  void anAliasOnTheAlphaRhythmIsRemovedOnlyOnRequest() {
    Band alpha = Band.between("alpha", 8, 13);
    assertThat(design(alpha, 1, FIFTY, 160).notched()).isEmpty();
    AnalyticDesign asked = design(alpha, 1, new Notch(List.of(50.0), 3), 160);
    assertThat(worstErrorUv(asked, 10, 12, tone(10, 12), tone(1000, 150))).isLessThan(0.1);
  }
}

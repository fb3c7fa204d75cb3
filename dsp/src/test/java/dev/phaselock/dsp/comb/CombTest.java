package dev.phaselock.dsp.comb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.dsp.phase.FullyTraversedDft;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.Waves;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CombTest {
  private record Filtered(long first, float[] values, boolean[] settled) {
    double[] secondHalf() {
      return IntStream.range(values.length / 2, values.length)
          .mapToDouble(n -> values[n])
          .toArray();
    }

    /** The tone in the second half, with its phase referred to sample 0. */
    Complex tone(double frequencyHz, double rateHz) {
      FullyTraversedDft dft = new FullyTraversedDft(values.length / 4, true);
      double centreRad =
          Waves.phaseRad(frequencyHz, rateHz, first + values.length / 2 + dft.order() - 1);
      return dft.at(frequencyHz, rateHz, secondHalf()).times(Complex.polar(1, -centreRad));
    }
  }

  private static Filtered filter(CombDesign design, Samples samples) {
    Filtered out =
        new Filtered(
            samples.firstSample(), new float[samples.count()], new boolean[samples.count()]);
    new Comb(design, 1).filter(samples, out.values(), out.settled(), 0);
    return out;
  }

  @Test
  void delaysFollowAPeriodThatIsNoWholeNumberOfSamples() {
    CombDesign design = new CombDesign(24.9, 1000, 0.98);
    assertThat(LongStream.rangeClosed(1, 10).map(i -> design.cycleEnd(i) - design.cycleEnd(i - 1)))
        .containsExactly(40L, 40L, 40L, 41L, 40L, 40L, 40L, 40L, 40L, 41L);
  }

  private static Filtered tone(double rateHz, double toneHz, double combHz) {
    return filter(
        new CombDesign(combHz, rateHz, 0.98),
        Waves.sampled(0, (int) (200 * rateHz), n -> Math.cos(2 * Math.PI * toneHz * n / rateHz)));
  }

  /** The gain at the tone itself is that of a NumPy transcription of the recurrence. */
  @ParameterizedTest
  @CsvSource({"1000, 24.9, 0.998, 0.02, 0.997897", "256, 12, 0.996, 0.18, 0.992403"})
  void aVariableDelayHasTheTabledGainAndAtMostTheTabledError(
      double rateHz, double toneHz, double rmsGain, double errorDeg, double toneGain) {
    Filtered out = tone(rateHz, toneHz, toneHz);
    double power =
        java.util.Arrays.stream(out.secondHalf())
            .map(value -> value * value)
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(2 * power)).isCloseTo(rmsGain, within(0.001));
    assertThat(out.tone(toneHz, rateHz).modulus()).isCloseTo(toneGain, within(1e-5));
    assertThat(Math.abs(Math.toDegrees(out.tone(toneHz, rateHz).angleRad()))).isLessThan(errorDeg);
  }

  /** A comb tuned to a whole number of samples is the fixed-delay comb. */
  @ParameterizedTest
  @CsvSource({"1000, 24.9, 40, 0.627, 50.5", "256, 12, 21, 0.202, 75.6"})
  void aFixedDelayHasTheTabledLoss(
      double rateHz, double toneHz, int delay, double gain, double errorDeg) {
    Complex response = tone(rateHz, toneHz, rateHz / delay).tone(toneHz, rateHz);
    assertThat(response.modulus()).isCloseTo(gain, within(0.001));
    assertThat(Math.abs(Math.toDegrees(response.angleRad()))).isCloseTo(errorDeg, within(0.1));
  }

  @Test
  void whiteNoiseFallsBy20Decibels() {
    Random random = new Random(1);
    float[] out =
        filter(
                new CombDesign(24.9, 1000, 0.98),
                Waves.sampled(0, 400_000, n -> random.nextGaussian()))
            .values();
    double power =
        IntStream.range(20_000, out.length)
            .mapToDouble(n -> out[n] * out[n])
            .average()
            .orElseThrow();
    assertThat(10 * Math.log10(power)).isCloseTo(-20, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1L << 33})
  void neitherADriftingOffsetNorALargeIndexMovesThePhase(long first) {
    Filtered out =
        filter(
            new CombDesign(24.9, 1000, 0.98),
            Waves.sampled(first, 120_000, Waves.toneOnDriftingOffset(24.9, 1000, first)));
    assertThat(Math.toDegrees(out.tone(24.9, 1000).angleRad())).isCloseTo(40, within(0.1));
  }

  @Test
  void settlesAfter228CyclesAndAgainAfterNan() {
    Filtered out =
        filter(
            new CombDesign(10, 100, 0.98),
            Waves.sampled(0, 6000, n -> n >= 3000 && n < 3100 ? Double.NaN : n < 3000 ? 7 : 9000));
    assertThat(IntStream.range(1, 6000).filter(n -> out.settled()[n] != out.settled()[n - 1]))
        .containsExactly(2280, 3000, 5380);
    assertThat(out.values()[3099]).isNaN();
    assertThat(out.values()[3100]).isEqualTo(9000);
  }
}

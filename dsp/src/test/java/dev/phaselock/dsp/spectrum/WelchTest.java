package dev.phaselock.dsp.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class WelchTest {
  private static final double RATE_HZ = 250;

  private final Welch welch = new Welch(500, RATE_HZ);

  private static float[] signal(int length, IntToDoubleFunction valueAt) {
    float[] signal = new float[length];
    for (int n = 0; n < length; n++) {
      signal[n] = (float) valueAt.applyAsDouble(n);
    }
    return signal;
  }

  @Test
  void aTonesPowerIsHalfItsSquaredAmplitudeWhateverTheOffsetAndTheDrift() {
    float[] signal =
        signal(2000, n -> 50_000 + 3.0 * n + 20 * Math.cos(2 * Math.PI * 10.3 * n / RATE_HZ));
    signal[700] = Float.NaN;
    double[] density = welch.density(signal);
    assertThat(Arrays.stream(density, 16, 26).sum() * welch.stepHz())
        .isCloseTo(200, withinPercentage(0.1));
    assertThat(Arrays.stream(density).sum() * welch.stepHz()).isCloseTo(200, withinPercentage(0.1));
  }

  @Test
  void whiteNoiseSpreadsItsVarianceOverHalfTheRate() {
    Random random = new Random(1);
    double[] density = welch.density(signal(100_000, n -> 5 * random.nextGaussian()));
    assertThat(Arrays.stream(density, 3, 250).average().orElseThrow())
        .isCloseTo(25 / (RATE_HZ / 2), withinPercentage(2));
  }

  @Test
  void aSignalShorterThanAWindowHasNoSpectrum() {
    assertThat(Arrays.stream(welch.density(new float[499]))).allMatch(value -> value.isNaN());
  }
}

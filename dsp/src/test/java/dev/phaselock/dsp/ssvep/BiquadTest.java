package dev.phaselock.dsp.ssvep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BiquadTest {
  private static final double RATE_HZ = 250;

  @ParameterizedTest
  @ValueSource(ints = {5, 20, 21, 50, 90})
  void gainsAreButterworthsAndTheNotchIsDeep(int hertz) {
    double ratio = Math.tan(Math.PI * hertz / RATE_HZ) / Math.tan(Math.PI * 20 / RATE_HZ);
    assertThat(gain(Biquad.lowPass(4, 20, RATE_HZ), hertz))
        .isCloseTo(1 / Math.sqrt(1 + Math.pow(ratio, 8)), within(1e-9));
    assertThat(gain(Biquad.highPass(2, 20, RATE_HZ), hertz))
        .isCloseTo(1 / Math.sqrt(1 + Math.pow(ratio, -4)), within(1e-9));
    assertThat(gain(List.of(Biquad.notch(50, 2, RATE_HZ)), hertz))
        .isCloseTo(hertz == 50 ? 0 : 1, within(1e-3));
  }

  private static double gain(List<Biquad> sections, double hertz) {
    double[] tone = Signals.of(2500, n -> Math.cos(2 * Math.PI * hertz * n / RATE_HZ));
    Biquad.filter(sections, tone);
    return Math.sqrt(2 * Signals.meanSquare(new double[][] {Arrays.copyOfRange(tone, 2250, 2500)}));
  }
}

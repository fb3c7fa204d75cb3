package dev.phaselock.dsp.causal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PhaseIntervalTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.7, 1.7, 5, 40, 500})
  void holdsNineInTenErrors(double confidence) {
    Random random = new Random(1);
    double halfWidthRad = PhaseInterval.halfWidthRad(confidence);
    int inside = 0;
    for (int n = 0; n < 40_000; n++) {
      double errorRad =
          Math.atan2(random.nextGaussian(), Math.sqrt(2) * confidence + random.nextGaussian());
      inside += Math.abs(errorRad) <= halfWidthRad ? 1 : 0;
    }
    assertThat(inside / 40_000.0).isCloseTo(0.9, within(0.006));
  }
}

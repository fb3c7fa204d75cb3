package dev.phaselock.dsp.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class SignificanceTest {
  /** The values are those of SciPy's t.sf and pearson3.sf. */
  @Test
  void theTailIsStudentsWithoutSkewAndPearsonsWithManyDegrees() {
    assertThat(Significance.upperTail(2.5, 7, 0)).isCloseTo(0.0204961093, within(1e-9));
    assertThat(Significance.upperTail(-1, 20, 0)).isCloseTo(0.8353717114, within(1e-9));
    assertThat(Significance.upperTail(9, 23, 0)).isCloseTo(2.6839666e-9, withinPercentage(1e-4));
    assertThat(Significance.upperTail(3, 1e5, 0.5)).isCloseTo(0.0054257, withinPercentage(2));
  }

  @Test
  void threeSurrogatesGiveNoP() {
    assertThat(Significance.upperTail(50, 2, 0)).isNaN();
  }

  @Test
  void qIsTheLeastScaledPFromItsRankOn() {
    float[] p = {0.04f, Float.NaN, 0.01f, 0.03f, 0.5f, 0.001f};
    float[] q = new float[p.length];
    Significance.falseDiscoveryRates(p, 0, 5, q);
    assertThat(q)
        .containsExactly(new float[] {0.16f / 3, 0, 0.04f, 0.16f / 3, 0.5f, 0}, within(1e-7f));
  }
}

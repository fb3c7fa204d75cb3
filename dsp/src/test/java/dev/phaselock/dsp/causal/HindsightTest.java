package dev.phaselock.dsp.causal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.dsp.signal.SampleClock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HindsightTest {
  @ParameterizedTest
  @CsvSource({
    "160, 8, 13, 10.3, 0",
    "250, 1, 4, 1.7, 13",
    "500, 4, 8, 4.2, 25",
    "2048, 13, 30, 27, 51",
    "5000, 8, 13, 12.5, 251",
    "1000, 30, 45, 38, 7"
  })
  void givesThePhaseOfAToneUnderAnOffsetAndMains(
      double rateHz, double lowHz, double highHz, double toneHz, int horizon) {
    Hindsight truth = new Hindsight(new CausalDesign(rateHz, lowHz, highHz, horizon));
    int checked = 0;
    for (int n = 0; n < 5 * rateHz; n++) {
      double mainsUv = 50 * Math.sin(2 * Math.PI * 50 * n / rateHz);
      truth.add((float) (30_000 + mainsUv + 20 * Math.cos(2 * Math.PI * toneHz * n / rateHz)));
      if (n % 7 == 0 && !Double.isNaN(truth.phaseRad(0))) {
        double expected = SampleClock.phaseRad(toneHz, n - truth.delaySamples() + horizon, rateHz);
        assertThat(SampleClock.degrees(truth.phaseRad(0) - expected)).isBetween(-0.5f, 0.5f);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(20);
    truth.add(Float.NaN);
    assertThat(truth.phaseRad(0)).isNaN();
  }
}

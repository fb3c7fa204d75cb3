package dev.phaselock.bridge.file.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HalfSampleShiftTest {
  @ParameterizedTest
  @ValueSource(doubles = {1, 10, 30})
  void lateChannelsComeToMatchTheOthersAndNoSampleIsLost(double frequencyHz) {
    Map<Long, float[]> rows = new TreeMap<>();
    HalfSampleShift shift = HalfSampleShift.ofLate(1, rows::put);
    double stepRad = 2 * Math.PI * frequencyHz / 125;
    for (long n = 0; n < 200; n += n == 99 ? 4 : 1) {
      shift.accept(
          n,
          new float[] {
            (float) (500 + Math.cos(stepRad * n)), (float) (500 + Math.cos(stepRad * (n + 0.5)))
          });
    }
    shift.flush();
    assertThat(rows).hasSize(197);
    rows.forEach(
        (n, row) -> {
          boolean nearEdge = n < 8 || (n > 91 && n < 111) || n > 191;
          // Continuing a line for half a step errs by at most 3/8 of the second derivative.
          double tolerance = 1e-3 + (nearEdge ? 3 * stepRad * stepRad / 8 : 0);
          assertThat((double) row[1]).isCloseTo(row[0], within(tolerance));
        });
  }
}

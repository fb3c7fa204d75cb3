package dev.phaselock.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ResidualsTest {
  private static final int WIDTH = 2 * Kernels.LANES;
  private static final int ROWS = 10;

  @Test
  void bothPathsMeasureAStepBeneathFourWaves() {
    Random random = new Random(1);
    float[] waves = new float[4 * ROWS];
    float[] amounts = new float[4 * WIDTH];
    float[] rows = new float[(1 + ROWS) * WIDTH];
    for (int i = 0; i < waves.length; i++) {
      // The last three rows have the same waves, so two of their values repeat.
      waves[i] = i < 4 * (ROWS - 2) ? random.nextFloat() : waves[i - 4];
    }
    for (int c = 0; c < WIDTH; c++) {
      for (int k = 0; k < 4; k++) {
        amounts[k * WIDTH + c] = 10 * random.nextFloat();
      }
      for (int n = 0; n < ROWS; n++) {
        float value = 100 + (n < ROWS / 2 ? 0 : c);
        for (int k = 0; k < 4; k++) {
          value += waves[4 * n + k] * amounts[k * WIDTH + c];
        }
        rows[(1 + n) * WIDTH + c] = value;
      }
    }
    for (Kernels kernels : List.of(new PlainKernels(), Kernels.BEST)) {
      float[] moments = new float[5 * WIDTH];
      kernels.residualMoments(waves, amounts, rows, WIDTH, ROWS, WIDTH, moments);
      for (int c = 0; c < WIDTH; c++) {
        float[] expected = {
          100 + c / 2f, c * c / 4f, c / (float) Math.sqrt(2 * (ROWS - 1)), c * c, 2
        };
        for (int k = 0; k < expected.length; k++) {
          assertThat(moments[k * WIDTH + c]).isCloseTo(expected[k], within(0.01f));
        }
      }
    }
  }
}

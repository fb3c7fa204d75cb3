package dev.phaselock.dsp.causal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RidgeRegressionTest {
  /** The target is 3a + 5b + 2x - y, where the other channel's a is x plus noise of its own. */
  @Test
  void fitsBothModelsAndLeavesOutWhatIsUnreliable() {
    RidgeRegression regression = new RidgeRegression(1, 2, 2, 1);
    Random random = new Random(2);
    double[][] examples = new double[40_000][];
    for (int n = 0; n < examples.length; n++) {
      double x = random.nextGaussian();
      double y = random.nextGaussian();
      double a = x + random.nextGaussian();
      double b = random.nextGaussian();
      examples[n] = new double[] {3 * a + 5 * b + 2 * x - y, a, b, x, y};
    }
    regression.add(examples, examples.length);
    regression.start(new boolean[] {true, false}, false);
    regression.step();
    double[] all = {3, 0, 2, -1};
    double[] own = {0, 0, 5, -1};
    for (int i = 0; i < all.length; i++) {
      float[] unit = new float[5];
      unit[i + 1] = 1;
      assertThat(regression.predictFromAll(0, unit)).isCloseTo(all[i], within(0.1));
      assertThat(regression.predictFromOwn(0, unit)).isCloseTo(own[i], within(0.1));
    }
  }
}

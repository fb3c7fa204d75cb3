package dev.phaselock.dsp.kernel;

/** The kernel {@code residualMoments} in plain Java. */
final class Residuals {
  private Residuals() {}

  static void moments(
      float[] waves, float[] amounts, float[] rows, int at, int count, int width, float[] moments) {
    for (int c = 0; c < width; c++) {
      float a0 = amounts[c];
      float a1 = amounts[width + c];
      float a2 = amounts[2 * width + c];
      float a3 = amounts[3 * width + c];
      float base = rows[at + c];
      float lastValue = base;
      float last = -(a0 * waves[0] + a1 * waves[1] + a2 * waves[2] + a3 * waves[3]);
      float sum = last;
      float squares = last * last;
      float steps = 0;
      float largest = 0;
      float repeats = 0;
      for (int n = 1, w = 4; n < count; n++, w += 4) {
        float value = rows[at + n * width + c];
        float rest =
            value
                - base
                - (a0 * waves[w] + a1 * waves[w + 1] + a2 * waves[w + 2] + a3 * waves[w + 3]);
        float step = (rest - last) * (rest - last);
        sum += rest;
        squares += rest * rest;
        steps += step;
        largest = largest < step ? step : largest;
        repeats += value == lastValue ? 1 : 0;
        last = rest;
        lastValue = value;
      }
      float mean = sum / count;
      moments[c] = base + mean;
      moments[width + c] = Math.abs(squares / count - mean * mean);
      moments[2 * width + c] = (float) Math.sqrt(steps / (2 * (count - 1)));
      moments[3 * width + c] = largest;
      moments[4 * width + c] = repeats;
    }
  }
}

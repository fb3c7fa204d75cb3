package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Numbers;
import java.io.IOException;
import java.util.Arrays;

/** Warns when the first samples are far too small or too large to be EEG in their stated unit. */
final class UnitCheck {
  private static final int SAMPLES = 256;
  private static final int LEAST_SAMPLES = 32;
  private static final int CHANNELS = 4;

  /** Below the noise of any amplifier. */
  private static final double LEAST_SWING_UV = 0.5;

  /** Beyond the range of any amplifier. */
  private static final double MOST_SWING_UV = 2e6;

  private UnitCheck() {}

  static void run(Input input, Contents contents, Selection selection, long samples)
      throws IOException {
    if (samples < LEAST_SAMPLES) {
      return;
    }
    int channels = Math.min(CHANNELS, selection.signals().length);
    float[] values = new float[(int) Math.min(SAMPLES, samples) * channels];
    contents
        .rows(
            Arrays.copyOf(selection.signals(), channels),
            Arrays.copyOf(selection.microvoltsPerUnit(), channels))
        .read(values);
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int c = 0; c < channels; c++) {
      double swing = swing(values, c, channels);
      if (swing > 0) {
        least = Math.min(least, swing);
        most = Math.max(most, swing);
      }
    }
    if (most > 0 && (most < LEAST_SWING_UV || least > MOST_SWING_UV)) {
      input.warn(
          "the first values span %s uV, which is too %s for EEG; if the unit is wrong, give --units"
              .formatted(Numbers.plain(most, 2), most < LEAST_SWING_UV ? "little" : "much"));
    }
  }

  private static double swing(float[] values, int channel, int channels) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int at = channel; at < values.length; at += channels) {
      low = Math.min(low, values[at]);
      high = Math.max(high, values[at]);
    }
    return high - low;
  }
}

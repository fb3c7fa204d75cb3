package dev.phaselock.bridge.file;

import java.util.Arrays;

/** What a channel's first values look like, for channels whose type and name say nothing. */
public enum ValueShape {
  /** It rises and falls often, as a measured voltage does. */
  WAVE,

  /** Whole numbers that go up by one or two, and may start again. */
  COUNTER,

  /** It never falls, and rises by about the same step. */
  CLOCK,

  /** Whole numbers that stand for a long time, and step now and then. */
  STATE,

  /** Anything else, such as a flat line. */
  UNCLEAR;

  private static final int LEAST_SAMPLES = 32;
  private static final double MOST = 0.9;

  /** An electrode at its rail also stands still, but far from zero. */
  private static final double LARGEST_STATE = 1024;

  public static ValueShape of(double[] first) {
    if (isWave(first)) {
      return WAVE;
    }
    double[] values = Arrays.stream(first).filter(Double::isFinite).toArray();
    if (values.length < LEAST_SAMPLES) {
      return UNCLEAR;
    }
    if (values.length < first.length && isWave(values)) {
      return WAVE;
    }
    double[] steps = new double[values.length - 1];
    Arrays.setAll(steps, i -> values[i + 1] - values[i]);

    Arrays.sort(steps);
    double usual = steps[steps.length / 2];
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    if (whole && (usual == 1 || usual == 2) && share(steps, usual, usual) >= MOST) {
      return COUNTER;
    }
    if (usual > 0 && steps[0] >= 0 && share(steps, 0.7 * usual, 1.4 * usual) >= MOST) {
      return CLOCK;
    }
    boolean small = Arrays.stream(values).allMatch(value -> Math.abs(value) <= LARGEST_STATE);
    boolean upAndDown = steps[0] < 0 && steps[steps.length - 1] > 0;
    return whole && small && upAndDown && share(steps, 0, 0) >= MOST ? STATE : UNCLEAR;
  }

  /** Nearly every channel is one, so this stops as soon as it is certain, and needs no copy. */
  private static boolean isWave(double[] values) {
    double enough = (1 - MOST) * (values.length - 1);
    int rising = 0;
    int falling = 0;
    for (int i = 1; i < values.length && Math.min(rising, falling) <= enough; i++) {
      rising += values[i] > values[i - 1] ? 1 : 0;
      falling += values[i] < values[i - 1] ? 1 : 0;
    }
    return values.length >= LEAST_SAMPLES && Math.min(rising, falling) > enough;
  }

  /** Why a channel of this shape is no EEG, or empty. */
  String objection() {
    return switch (this) {
      case COUNTER -> "its values count up";
      case CLOCK -> "its values rise like a clock's";
      case STATE -> "its values are a few whole steps, as of a state or a trigger";
      case WAVE, UNCLEAR -> "";
    };
  }

  private static double share(double[] steps, double low, double high) {
    int count = 0;
    for (double step : steps) {
      count += step >= low && step <= high ? 1 : 0;
    }
    return (double) count / steps.length;
  }
}

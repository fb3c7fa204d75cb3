package dev.phaselock.dsp.kernel;

import java.util.Arrays;

/**
 * A working array for each thread, so that a thousand recordings need one between them and not one
 * each. Its contents last until the same thread asks this instance again.
 */
public final class Scratch {
  @SuppressWarnings("ThreadLocalUsage") // Every instance is a constant.
  private final ThreadLocal<float[]> array = ThreadLocal.withInitial(() -> new float[0]);

  /** An array of at least this length, with whatever was last left in it. */
  public float[] atLeast(int length) {
    float[] values = array.get();
    if (values.length < length) {
      values = new float[length];
      array.set(values);
    }
    return values;
  }

  /** An array that starts with this many zeros. */
  public float[] zeroed(int length) {
    float[] values = atLeast(length);
    Arrays.fill(values, 0, length, 0);
    return values;
  }
}

package dev.phaselock.bridge.file;

import java.io.IOException;
import java.util.Arrays;

/** Turns each step of a trigger channel to a code other than its resting one into a marker. */
final class Triggers {
  private static final int CHUNK = 4096;
  private static final int FEW_STEPS = 16;

  /** Trigger lines 9 to 16, which read as ones on a port where only the first eight are wired. */
  private static final long UPPER_LINES = 0xff00;

  private final Input input;
  private final Signal signal;
  private final double samplesPerRow;
  private long[] rows = new long[64];
  private float[] codes = new float[64];
  private int steps;

  Triggers(Input input, Signal signal, double rateHz) {
    this.input = input;
    this.signal = signal;
    this.samplesPerRow = rateHz / signal.rateHz();
  }

  void mark(Rows values, Timeline timeline) throws IOException {
    long count = Math.round(timeline.samples() / samplesPerRow);
    if (!findSteps(values, count) || isAnalog(count)) {
      input.warn("channel " + signal.name() + " changes all the time, so it gives no markers");
      return;
    }
    long resting = restingCode();
    for (int i = 0; i < steps; i++) {
      // A code that is there from the start has no known onset, unless it is a short pulse.
      boolean standing = i == 0 && (steps == 1 || rows[1] > signal.rateHz());
      if (codes[i] != 0 && codes[i] != (float) resting && !standing) {
        timeline.markStored(rows[i] * samplesPerRow, 0, text(codes[i]));
      }
    }
  }

  private boolean findSteps(Rows values, long count) throws IOException {
    float last = Float.NaN;
    for (long from = 0; from < count; from += CHUNK) {
      float[] chunk = new float[(int) Math.min(CHUNK, count - from)];
      values.read(chunk);
      for (int i = 0; i < chunk.length; i++) {
        float code = code(chunk[i]);
        if (code != last) {
          if (steps == Timeline.MAX_MARKERS) {
            return false;
          }
          addStep(from + i, code);
          last = code;
        }
      }
    }
    return true;
  }

  private void addStep(long row, float code) {
    if (steps == rows.length) {
      rows = Arrays.copyOf(rows, 2 * steps);
      codes = Arrays.copyOf(codes, 2 * steps);
    }
    rows[steps] = row;
    codes[steps++] = code;
  }

  /** A whole code that was scaled to 16 bits comes back slightly off. */
  private static float code(float value) {
    float whole = (float) Math.rint(value);
    if (!Float.isFinite(value)) {
      return 0;
    }
    return Math.abs(value - whole) < 0.05 ? whole : value;
  }

  /** A photodiode or a noisy button seldom returns to 0, and has fractions or never holds still. */
  private boolean isAnalog(long count) {
    int zeros = 0;
    int fractions = 0;
    for (int i = 0; i < steps; i++) {
      zeros += codes[i] == 0 ? 1 : 0;
      fractions += codes[i] == Math.rint(codes[i]) ? 0 : 1;
    }
    return steps > FEW_STEPS
        && zeros <= steps / 4
        && (steps > 0.75 * count || (fractions > steps / 2 && steps > 0.1 * count));
  }

  private long restingCode() {
    long always = UPPER_LINES;
    for (int i = 0; i < steps; i++) {
      always &= (long) codes[i];
    }
    return always;
  }

  private static String text(float code) {
    return code == Math.rint(code) ? Long.toString((long) code) : Float.toString(code);
  }
}

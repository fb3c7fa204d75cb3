package dev.phaselock.bridge.live;

import dev.phaselock.schemas.Marker;
import java.util.function.Consumer;

/** Turns each step of a trigger channel to a code other than its resting one into a marker. */
final class TriggerLine {
  /** Lines 9 to 16, which read as ones on a port where only the first eight are wired. */
  private static final long UPPER_LINES = 0xff00;

  private final int column;
  private boolean started;
  private long resting;
  private long last;

  TriggerLine(int column) {
    this.column = column;
  }

  /** A code that is there from the start has no known onset, and gives no marker. */
  void accept(long sample, float[] values, Consumer<Marker> markers) {
    float value = values[column];
    long code = value == Math.rint(value) ? (long) value : 0;
    if (!started) {
      resting = (code & UPPER_LINES) == UPPER_LINES ? UPPER_LINES : 0;
    } else if (code != last && code != 0 && code != resting) {
      markers.accept(new Marker(sample, 0, Long.toString(code)));
    }
    started = true;
    last = code;
  }
}

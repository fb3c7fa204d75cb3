package dev.phaselock.bridge.file.delimited;

import dev.phaselock.bridge.file.Rows;
import dev.phaselock.bridge.file.Timeline;
import dev.phaselock.bridge.file.clock.HalfSampleShift;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Brings a Daisy's channels to the time of the board's. BrainFlow joins each packet of the board to
 * the Daisy's packet before it, which is 4 ms older: 14 degrees at 10 Hz.
 */
final class DaisyRows implements Rows {
  private final Rows stored;
  private final Timeline timeline;
  private final int[] signals;
  private final double[] factors;
  private final Deque<float[]> shifted = new ArrayDeque<>();
  private final HalfSampleShift shift =
      HalfSampleShift.ofEarly(OpenBci.DAISY_CHANNELS / 2, (sample, values) -> shifted.add(values));
  private long taken;

  /** {@code stored} gives all sixteen channels. */
  DaisyRows(Rows stored, Timeline timeline, int[] signals, double[] factors) {
    this.stored = stored;
    this.timeline = timeline;
    this.signals = signals;
    this.factors = factors;
  }

  @Override
  public void read(float[] values) throws IOException {
    for (int at = 0; at < values.length; at += signals.length) {
      while (shifted.isEmpty()) {
        float[] row = new float[OpenBci.DAISY_CHANNELS];
        stored.read(row);
        shift.accept((long) timeline.indexOf((double) taken++), row);
        if (taken == timeline.samples()) {
          shift.flush();
        }
      }
      float[] row = shifted.remove();
      for (int c = 0; c < signals.length; c++) {
        values[at + c] = (float) (row[signals[c]] * factors[c]);
      }
    }
  }
}

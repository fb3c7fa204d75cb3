package dev.phaselock.dsp.summary;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * A window that waits for its surrogates, with every stride-th of its rows. Nobody changes the
 * arrays.
 *
 * @param usable one flag for each lead
 */
record HeldWindow(long start, long length, int stride, PhasorRows rows, boolean[] usable) {

  /**
   * Counts the carrier from the window's own start. So a response that follows each marker has the
   * same lag in a surrogate as in the true pairing.
   */
  static HeldWindow of(
      PlvDesign design, PlvReading reading, PhasorRows all, int stride, boolean[] usable) {
    int width = Kernels.width(usable.length);
    // A window of a single row has no measure, so the shortest ones repeat their last row.
    int count = Math.max(2, (all.count() + stride - 1) / stride);
    PhasorRows rows = empty(all, count, width);
    for (int n = 0; n < count; n++) {
      copy(all, Math.min(n * stride, all.count() - 1), rows, n, width);
    }
    Complex turn =
        Complex.polar(1, SampleClock.phaseRad(design.carrierCycles(), reading.startSample(), 1));
    for (int c = 0; c < usable.length; c++) {
      turn(rows.phasors(), c, rows.phasors().length, width, (float) turn.re(), (float) turn.im());
    }
    return new HeldWindow(reading.startSample(), reading.length(), stride, rows, usable);
  }

  long end() {
    return start + length;
  }

  long values() {
    return rows.phasors().length / 2;
  }

  /**
   * So many rows from one on, going round at the end. Each lap is turned to go on from the phase of
   * the one before, since a leap would make the signal less coherent than it is.
   */
  PhasorRows rotated(int from, int count) {
    int width = Kernels.width(usable.length);
    PhasorRows rotated = empty(rows, count, width);
    for (int n = 0; n < count; n++) {
      copy(rows, (from + n) % rows.count(), rotated, n, width);
    }
    float[] values = rotated.phasors();
    for (int lap = rows.count() - from; lap < count; lap += rows.count()) {
      for (int c = 0; c < usable.length; c++) {
        int first = 2 * lap * width + c;
        int before = first - 2 * width;
        float cos = values[before] * values[first] + values[before + width] * values[first + width];
        float sin = values[before + width] * values[first] - values[before] * values[first + width];
        int end = 2 * Math.min(count, lap + rows.count()) * width;
        turn(values, first, end, width, cos, sin);
      }
    }
    return rotated;
  }

  /** Turns one lead's phasors, from the one whose real part is at {@code first}. */
  private static void turn(float[] values, int first, int end, int width, float cos, float sin) {
    for (int at = first; at < end; at += 2 * width) {
      float re = values[at];
      values[at] = re * cos - values[at + width] * sin;
      values[at + width] = re * sin + values[at + width] * cos;
    }
  }

  private static PhasorRows empty(PhasorRows like, int count, int width) {
    return new PhasorRows(
        like.firstSample(),
        count,
        new float[2 * count * width],
        new float[like.amplitudeUv().length == 0 ? 0 : count * width],
        new boolean[0]);
  }

  private static void copy(PhasorRows from, int row, PhasorRows to, int toRow, int width) {
    System.arraycopy(from.phasors(), 2 * row * width, to.phasors(), 2 * toRow * width, 2 * width);
    if (to.amplitudeUv().length > 0) {
      System.arraycopy(from.amplitudeUv(), row * width, to.amplitudeUv(), toRow * width, width);
    }
  }

  void save(StateWriter out) {
    out.putLong(start);
    out.putLong(length);
    out.putInt(stride);
    out.putLong(rows.firstSample());
    out.putInt(rows.count());
    out.putFloats(rows.phasors());
    out.putFloats(rows.amplitudeUv());
    out.putBooleans(usable);
  }

  static HeldWindow restore(StateReader in) {
    return new HeldWindow(
        in.getLong(),
        in.getLong(),
        in.getInt(),
        new PhasorRows(in.getLong(), in.getInt(), in.getFloats(), in.getFloats(), new boolean[0]),
        in.getBooleans());
  }
}

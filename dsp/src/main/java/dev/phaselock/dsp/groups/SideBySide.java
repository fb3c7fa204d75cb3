package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import java.util.Arrays;

/** Lays the members' rows side by side, as the leads of one signal. */
final class SideBySide {
  private static final Scratch PHASORS = new Scratch();
  private static final Scratch AMPLITUDES = new Scratch();

  private SideBySide() {}

  /** Rows in which every member is NaN, lent until this thread's next call. */
  static PhasorRows absent(GroupDesign design, long firstRow, int count) {
    int size = count * Kernels.width(design.plv().pairs().leads());
    PhasorRows rows =
        new PhasorRows(
            firstRow * design.periodUs(),
            count,
            PHASORS.atLeast(2 * size),
            AMPLITUDES.zeroed(size),
            new boolean[size]);
    Arrays.fill(rows.phasors(), 0, 2 * size, Float.NaN);
    return rows;
  }

  /** Fills a member's columns, leaving out so many rows at the start of its stretch. */
  static void copy(GroupDesign design, Stretch stretch, int skipped, int member, PhasorRows rows) {
    int channels = design.pairs().channels();
    int width = Kernels.width(design.plv().pairs().leads());
    int column = member * channels;
    for (int n = 0; n < rows.count(); n++) {
      int from = (skipped + n) * channels;
      int to = n * width;
      System.arraycopy(stretch.phasors(), 2 * from, rows.phasors(), 2 * to + column, channels);
      System.arraycopy(
          stretch.phasors(),
          2 * from + channels,
          rows.phasors(),
          2 * to + width + column,
          channels);
      System.arraycopy(stretch.settled(), from, rows.settled(), to + column, channels);
      if (design.plv().needsAmplitude()) {
        System.arraycopy(stretch.amplitudeUv(), from, rows.amplitudeUv(), to + column, channels);
      }
    }
  }

  /** Gives a member's columns the carrier that they would have had so much earlier. */
  static void moveCarrier(GroupDesign design, long earlierUs, int member, PhasorRows rows) {
    Complex turn =
        Complex.polar(1, SampleClock.phaseRad(design.plv().carrierCycles(), earlierUs, 1));
    int channels = design.pairs().channels();
    int width = Kernels.width(design.plv().pairs().leads());
    float[] values = rows.phasors();
    for (int n = 0; n < rows.count(); n++) {
      for (int c = 0, at = 2 * n * width + member * channels; c < channels; c++, at++) {
        Complex turned = new Complex(values[at], values[at + width]).times(turn);
        values[at] = (float) turned.re();
        values[at + width] = (float) turned.im();
      }
    }
  }
}

package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.Lender;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Removes lines from one stream of a band's decimated rows, with zero phase. */
final class NotchFilter {
  /** How far mains may stray from its nominal frequency, and so the step for each harmonic. */
  private static final double WANDER_HZ = 0.05;

  private final Convolution taps;
  private final float[] zeros;

  /** The latest rows, with the oldest at {@link #slot}. Those before a segment are zero. */
  private final float[] ring;

  private final Lender lender = new Lender();
  private int slot;

  NotchFilter(Convolution taps, int width) {
    this.taps = taps;
    zeros = new float[width];
    ring = new float[taps.length() * 2 * width];
  }

  /**
   * How far from a line the gain is a half. Within a third of this it is 100 dB down. A narrow band
   * has less to spare, and a long delay already, so its notch is narrower and longer.
   */
  static double halfWidthHz(Band band) {
    return Math.max(0.5, Math.min(1.5, band.passHz() / 5));
  }

  static double halfWidthHz(Band band, Notch.Line line) {
    return halfWidthHz(band) + WANDER_HZ * (line.harmonic() - 1);
  }

  /** Notches whose slopes would overlap become one. */
  static Convolution design(Band band, List<Notch.Line> lines, double rowRateHz) {
    double slope = halfWidthHz(band) / rowRateHz;
    int half = Taps.halfFor(slope);
    List<double[]> stops =
        lines.stream()
            .map(
                line -> {
                  double offsetHz = line.frequencyHz() - band.centerHz();
                  double widthHz = halfWidthHz(band, line);
                  return new double[] {
                    (offsetHz - widthHz) / rowRateHz, (offsetHz + widthHz) / rowRateHz
                  };
                })
            .sorted(Comparator.comparingDouble(stop -> stop[0]))
            .toList();
    Taps taps = Taps.identity();
    for (int i = 0; i < stops.size(); ) {
      double low = stops.get(i)[0];
      double high = low;
      for (; i < stops.size() && stops.get(i)[0] < high + slope; i++) {
        high = Math.max(high, stops.get(i)[1]);
      }
      taps = taps.plus(Taps.between(low, half, high, half), -1);
    }
    return taps.convolution();
  }

  /** Takes one of these rows, and writes over it the result for the row half the taps earlier. */
  void apply(float[] rows, int row) {
    int stride = 2 * zeros.length;
    lender.recall();
    System.arraycopy(rows, row * stride, ring, slot * stride, stride);
    slot = (slot + 1) % taps.length();
    convolveNewest(taps, rows, row);
  }

  /** Writes what taps no longer than its own make of the newest rows. */
  void convolveNewest(Convolution other, float[] sums, int row) {
    int stride = 2 * zeros.length;
    int first = Math.floorMod(slot - other.length(), taps.length());
    int unwrapped = Math.min(other.length(), taps.length() - first);
    Arrays.fill(sums, row * stride, (row + 1) * stride, 0);
    other.add(0, unwrapped, ring, first, zeros, sums, row);
    other.add(unwrapped, other.length() - unwrapped, ring, 0, zeros, sums, row);
  }

  void reset() {
    lender.recall();
    Arrays.fill(ring, 0);
    slot = 0;
  }

  void save(StateWriter out) {
    out.putInt(slot);
    lender.lend(out, ring, ring.length);
  }

  void restore(StateReader in) {
    slot = in.getInt();
    in.getFloats(ring);
  }
}

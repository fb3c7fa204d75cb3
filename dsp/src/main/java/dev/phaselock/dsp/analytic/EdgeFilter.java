package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Scratch;
import java.util.Random;

/**
 * The filters of a band that is given by its edges. Their impulse response is finite, passes under
 * 1% of any negative frequency, and gives nothing for an offset or a parabolic drift.
 *
 * <p>The members differ in where their edges lie. Over so small a shift the response changes along
 * a line, so three convolutions serve any number of members.
 */
final class EdgeFilter implements BandFilter {
  /** How far a member's edge moves at most, as a share of the width of its slope. */
  private static final double SPREAD = 0.1;

  /** The lower slope is at most so many times as wide as its middle is far from 0 Hz. */
  private static final double SLOPE_PER_CUTOFF = 12.0 / 7;

  private static final double SHORTEST_BLOCK_S = 0.25;
  private static final Scratch BASE = new Scratch();
  private static final Scratch LOW = new Scratch();
  private static final Scratch HIGH = new Scratch();
  private static final Scratch MEMBER = new Scratch();

  private final Taps taps;
  private final Convolution base;
  private final Convolution lowShift;
  private final Convolution highShift;

  /** For each member, how far its lower and its upper edge lie outward, in cycles per row. */
  private final float[] shifts;

  private final Reach reach;

  /** Each slope lies outside its edge, and ends at 0 Hz or half the rate at the latest. */
  EdgeFilter(Band band, AnalyticDesign.Spec spec, double rateHz, int step, int decimatorRows) {
    double rowRateHz = rateHz / step;
    double lowCutoffHz = band.lowHz() - Math.min(Band.slopeHz(band.lowHz()), band.lowHz()) / 2;
    double lowSlope =
        Math.min(2 * (band.lowHz() - lowCutoffHz), SLOPE_PER_CUTOFF * lowCutoffHz) / rowRateHz;
    double highSlope =
        Math.min(Band.slopeHz(band.highHz()), rateHz / 2 - band.highHz()) / rowRateHz;
    if (highSlope <= 0) {
      throw new IllegalArgumentException("its upper edge is not below half the rate");
    }
    double low = (lowCutoffHz - band.centerHz()) / rowRateHz;
    double high = band.passHz() / rowRateHz + highSlope / 2;
    double zero = -band.centerHz() / rowRateHz;
    int lowHalf = Taps.halfFor(lowSlope);
    int highHalf = Taps.halfFor(highSlope);
    taps = Taps.between(low, lowHalf, high, highHalf).withNullAt(zero);
    base = taps.convolution();
    lowShift = Taps.edgeShift(low, lowHalf).withNullAt(zero).convolution();
    highShift = Taps.edgeShift(high, highHalf).withNullAt(zero).convolution();

    shifts = new float[2 * spec.ensemble()];
    Random random = new Random(spec.seed());
    for (int i = 2; i < shifts.length; i++) {
      shifts[i] =
          (float) (SPREAD * (i % 2 == 0 ? lowSlope : highSlope) * (2 * random.nextDouble() - 1));
    }
    // One row more on each side gives the instantaneous frequency its central difference.
    int rows = base.half() + 1;
    int block = (int) Math.max(rows / 4.0, Math.ceil(SHORTEST_BLOCK_S * rowRateHz));
    reach = new Reach(rows, block, rows, rows + decimatorRows);
  }

  @Override
  public int size() {
    return shifts.length / 2;
  }

  @Override
  public Reach reach() {
    return reach;
  }

  @Override
  public double gain(double cycles) {
    return taps.gain(cycles);
  }

  @Override
  public double truncationError() {
    return 0;
  }

  @Override
  public long stateRows() {
    return 0;
  }

  @Override
  public Members members(int width) {
    float[] zeros = new float[width];
    return (baseband, skipped, count, receiver) -> {
      if (count > 0) {
        run(baseband, reach.history() + skipped - 1, count + 2, zeros, receiver);
      }
    };
  }

  private void run(float[] baseband, int first, int rows, float[] zeros, Receiver receiver) {
    float[] unshifted = convolved(base, baseband, first, rows, zeros, BASE);
    receiver.accept(unshifted, 1, 1);
    if (size() == 1) {
      return;
    }
    float[] lows = convolved(lowShift, baseband, first, rows, zeros, LOW);
    float[] highs = convolved(highShift, baseband, first, rows, zeros, HIGH);
    int size = rows * 2 * zeros.length;
    float[] member = MEMBER.atLeast(size);
    for (int m = 1; m < size(); m++) {
      float low = shifts[2 * m];
      float high = shifts[2 * m + 1];
      for (int i = 0; i < size; i++) {
        member[i] = unshifted[i] + low * lows[i] + high * highs[i];
      }
      receiver.accept(member, 1, 1);
    }
  }

  private static float[] convolved(
      Convolution taps, float[] baseband, int first, int rows, float[] zeros, Scratch room) {
    float[] sums = room.zeroed(rows * 2 * zeros.length);
    for (int n = 0; n < rows; n++) {
      taps.add(0, taps.length(), baseband, first + n - taps.half(), zeros, sums, n);
    }
    return sums;
  }
}

package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import dev.phaselock.dsp.signal.Lender;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Runs every member forward and backward over one block and its look-ahead, and averages them.
 *
 * <p>Only the members' forward state at the block's start is kept. Filtering the look-ahead again
 * for the next block costs less than storing, and checkpointing, every member's output.
 */
final class Ensemble {
  private static final float[] NONE = {};
  private static final Scratch FILTERED = new Scratch();
  private static final Scratch PASSING_STATE = new Scratch();
  private static final Scratch SUMS = new Scratch();
  private static final Scratch PHASORS = new Scratch();
  private static final Scratch AMPLITUDES = new Scratch();
  private static final Scratch RELIABILITY = new Scratch();
  private static final Scratch FREQUENCIES = new Scratch();
  private static final Scratch TURNS = new Scratch();

  /** The means of some rows, laid out as in {@link AnalyticRows} and lent until the next call. */
  record Means(float[] phasors, float[] amplitudeUv, float[] reliability, float[] frequencyHz) {}

  private final AnalyticDesign design;
  private final int width;
  private final int stride;
  private final int memberState;
  private final boolean withFrequency;
  private final float[] forwardState;
  private final Lender lender = new Lender();

  Ensemble(AnalyticDesign design, int width, boolean withFrequency) {
    this.design = design;
    this.width = width;
    this.stride = 2 * width;
    this.withFrequency = withFrequency;
    memberState = design.members.get(0).sections().size() * 2 * stride;
    forwardState = new float[design.members.size() * memberState];
  }

  /**
   * Filters a block, and moves on to the next.
   *
   * @param baseband the row before the block, the block and its look-ahead, each real then
   *     imaginary
   * @param from the first of those rows that is wanted, at least 1
   */
  Means run(float[] baseband, int from, int count) {
    lender.recall();
    int rows = 1 + design.blockRows + design.lookaheadRows;
    float[] filtered = FILTERED.atLeast(rows * stride);
    float[] sums = SUMS.zeroed(count * stride);
    float[] amplitudes = AMPLITUDES.zeroed(count * width);
    float[] frequencies = withFrequency ? FREQUENCIES.zeroed((count + 1) * width) : NONE;
    for (int m = 0; m < design.members.size(); m++) {
      EnsembleFilter member = design.members.get(m);
      Kernels.BEST.filter(
          member.sections(),
          baseband,
          filtered,
          0,
          stride,
          design.blockRows,
          forwardState,
          m * memberState);
      if (count == 0) {
        continue;
      }
      lookAheadAndBack(member, m * memberState, baseband, filtered, from);
      float gain = (float) (member.gain() * member.gain());
      Kernels.BEST.addDirections(filtered, from * stride, count, width, gain, sums, amplitudes);
      if (withFrequency) {
        addTurns(filtered, from - 1, count + 1, gain, frequencies);
      }
    }
    return means(sums, amplitudes, frequencies, count);
  }

  private void lookAheadAndBack(
      EnsembleFilter member, int stateAt, float[] baseband, float[] filtered, int from) {
    int last = design.blockRows + design.lookaheadRows;
    float[] state = PASSING_STATE.atLeast(memberState);
    System.arraycopy(forwardState, stateAt, state, 0, memberState);
    Kernels.BEST.filter(
        member.sections(),
        baseband,
        filtered,
        design.blockRows * stride,
        stride,
        design.lookaheadRows + 1,
        state,
        0);
    Arrays.fill(state, 0, memberState, 0);
    Kernels.BEST.filter(
        member.sections(), filtered, filtered, last * stride, -stride, last - from + 2, state, 0);
  }

  /**
   * Adds the degrees by which the member's phase turns from each of {@code count} rows to the next.
   */
  private void addTurns(float[] filtered, int from, int count, float gain, float[] turnsDeg) {
    int size = count * width;
    float[] turns = TURNS.atLeast(2 * size);
    for (int n = 0; n < count; n++) {
      for (int c = 0, i = (from + n) * stride; c < width; c++, i++) {
        float re = filtered[i] * gain;
        float im = filtered[i + width] * gain;
        turns[n * width + c] = filtered[i + stride] * re + filtered[i + stride + width] * im;
        turns[size + n * width + c] = filtered[i + stride + width] * re - filtered[i + stride] * im;
      }
    }
    Kernels.BEST.toPolar(turns, 0, size, size);
    for (int i = 0; i < size; i++) {
      turnsDeg[i] += turns[i];
    }
  }

  private Means means(float[] sums, float[] amplitudes, float[] frequencies, int count) {
    float share = 1f / design.members.size();
    float[] phasors = PHASORS.zeroed(count * stride);
    float[] reliability = RELIABILITY.zeroed(count * width);
    Kernels.BEST.addDirections(sums, 0, count, width, share, phasors, reliability);
    for (int i = 0; i < count * width; i++) {
      amplitudes[i] *= share;
      reliability[i] = Math.min(reliability[i], 1);
    }
    if (withFrequency) {
      // The turns before and after a row, together, make a central difference.
      double hertzPerDegree = share * design.rateHz() / design.step() / 360 / 2;
      for (int i = 0; i < count * width; i++) {
        frequencies[i] =
            (float)
                (design.band().centerHz()
                    + hertzPerDegree * (frequencies[i] + frequencies[i + width]));
      }
    }
    return new Means(phasors, amplitudes, reliability, frequencies);
  }

  void reset() {
    lender.recall();
    Arrays.fill(forwardState, 0);
  }

  void save(StateWriter out) {
    lender.lend(out, forwardState, forwardState.length);
  }

  void restore(StateReader in) {
    in.getFloats(forwardState);
  }
}

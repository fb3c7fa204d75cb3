package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;

/**
 * Applies {@link Taps} to rows that are each real then imaginary.
 *
 * @param weights for each of the 2·half + 1 rows, oldest first, those of its two parts
 */
record Convolution(int half, Kernels.Weights weights) {
  int length() {
    return 2 * half + 1;
  }

  /**
   * Adds to one row of {@code sums} the share of {@code count} consecutive rows, of which the first
   * is {@code row} and meets the tap with this number.
   *
   * @param zeros as many as one part of a row has columns
   */
  void add(int tap, int count, float[] rows, int row, float[] zeros, float[] sums, int sumsRow) {
    int stride = 2 * zeros.length;
    Kernels.BEST.addWeighted(
        weights, 2 * tap, rows, row * stride, 2 * count, 0, zeros, sums, sumsRow * stride);
  }
}

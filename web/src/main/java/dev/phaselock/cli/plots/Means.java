package dev.phaselock.cli.plots;

import java.util.Arrays;

/** Running means of many cells, which leave out NaN. */
final class Means {
  private final int cells;
  private double[] sums;
  private int[] counts;

  /** Further cells are made as they get values. */
  Means(int cells) {
    this.cells = cells;
    sums = new double[cells];
    counts = new int[cells];
  }

  void add(int cell, double value) {
    if (cell >= sums.length) {
      sums = Arrays.copyOf(sums, 2 * cell + 1);
      counts = Arrays.copyOf(counts, sums.length);
    }
    if (!Double.isNaN(value)) {
      sums[cell] += value;
      counts[cell]++;
    }
  }

  /** NaN for a cell without a value. */
  float[] values() {
    return values(cells);
  }

  /** The same for this many cells. */
  float[] values(int count) {
    float[] means = new float[count];
    for (int cell = 0; cell < count; cell++) {
      means[cell] = cell < sums.length ? (float) (sums[cell] / counts[cell]) : Float.NaN;
    }
    return means;
  }
}

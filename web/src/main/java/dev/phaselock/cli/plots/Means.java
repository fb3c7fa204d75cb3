package dev.phaselock.cli.plots;

/** Running means of many cells, which leave out NaN. */
final class Means {
  private final double[] sums;
  private final int[] counts;

  Means(int cells) {
    sums = new double[cells];
    counts = new int[cells];
  }

  void add(int cell, double value) {
    if (!Double.isNaN(value)) {
      sums[cell] += value;
      counts[cell]++;
    }
  }

  /** NaN for a cell without a value. */
  float[] values() {
    float[] means = new float[sums.length];
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] = (float) (sums[cell] / counts[cell]);
    }
    return means;
  }
}

package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Least squares with forgetting, for two nested models: one on a lead's own features, and one on
 * those of other channels too. An example is a vector of the targets, the others' features and the
 * own ones, in that order.
 *
 * <p>The normal equations are solved a few rows at a time, so that no block of samples waits for a
 * whole factorisation. Elimination runs from the last row up, so the own model is its first part.
 */
final class RidgeRegression {
  /** Examples are added four at a time, which quarters the passes over the matrix. */
  static final int GROUP = 4;

  private static final int ROWS_PER_STEP = 16;
  private static final double MEMORY_SECONDS = 90;
  private static final double DRIFT_MEMORY_SECONDS = 4;

  /** Each penalty is worth this many seconds of examples whose targets are zero. */
  private static final double OWN_RIDGE_SECONDS = 3e-7;

  private static final double OTHER_RIDGE_SECONDS = 4;

  private final int targets;
  private final int firstOwn;
  private final int size;
  private final double examplesPerSecond;

  /** The lower triangle of the examples' summed outer products. */
  private final double[][] sums;

  private final double[][] factor;
  private final double[][] ownWeights;
  private final double[][] allWeights;
  private boolean[] used;
  private boolean[] usedNext;
  private double seconds;
  private double factorSeconds;
  private double newSeconds;

  /** The rows from this one on are eliminated. It equals {@code targets} between solutions. */
  private int done;

  private boolean solved;

  RidgeRegression(int targets, int others, int own, double examplesPerSecond) {
    this.targets = targets;
    this.examplesPerSecond = examplesPerSecond;
    firstOwn = targets + others;
    size = firstOwn + own;
    sums = new double[size][];
    factor = new double[size][];
    Arrays.setAll(sums, i -> new double[i + 1]);
    Arrays.setAll(factor, i -> new double[i + 1]);
    ownWeights = new double[targets][size];
    allWeights = new double[targets][size];
    used = new boolean[others];
    usedNext = used;
    done = targets;
  }

  /**
   * Adds the first {@code count} examples, each scaled so that its own features are of order one.
   * The rest of their last group must be zero.
   */
  void add(double[][] examples, int count) {
    for (int i = targets; i < size; i++) {
      for (int k = 0; k < count; k += GROUP) {
        addProducts(sums[i], i, examples[k], examples[k + 1], examples[k + 2], examples[k + 3]);
      }
    }
    seconds += count / examplesPerSecond;
    newSeconds += count / examplesPerSecond;
  }

  private static void addProducts(
      double[] row, int i, double[] a, double[] b, double[] c, double[] d) {
    double ai = a[i];
    double bi = b[i];
    double ci = c[i];
    double di = d[i];
    for (int j = 0; j < row.length; j++) {
      row[j] += (ai * a[j] + bi * b[j]) + (ci * c[j] + di * d[j]);
    }
  }

  /** Whether enough has been added to solve again: from 1 s at first to 3 s later on. */
  boolean isDue() {
    return done == targets && newSeconds >= Math.min(3, Math.max(1, seconds / 20));
  }

  /**
   * Starts to solve for the examples so far, with those of the others' features that are set.
   *
   * @param drifted whether those examples have ceased to fit, and should soon be forgotten
   */
  void start(boolean[] reliable, boolean drifted) {
    double kept = Math.exp(-newSeconds / (drifted ? DRIFT_MEMORY_SECONDS : MEMORY_SECONDS));
    for (int i = targets; i < size; i++) {
      double[] row = sums[i];
      System.arraycopy(row, 0, factor[i], 0, row.length);
      for (int j = 0; j < row.length; j++) {
        row[j] *= kept;
      }
    }
    usedNext = reliable;
    factorSeconds = seconds;
    seconds *= kept;
    newSeconds = 0;
    done = size;
  }

  /** Goes on with a solution that has been started, and puts it to use once it is whole. */
  void step() {
    if (done == targets) {
      return;
    }
    for (int n = 0; n < ROWS_PER_STEP && done > targets; n++) {
      eliminate(--done);
    }
    if (done == targets) {
      for (int t = 0; t < targets; t++) {
        substitute(t, firstOwn, ownWeights[t]);
        substitute(t, targets, allWeights[t]);
      }
      used = usedNext;
      solved = true;
    }
  }

  /** An infinite pivot leaves a feature out, with a weight of zero. */
  private void eliminate(int i) {
    double[] row = factor[i];
    double whole = row[i];
    if (i >= firstOwn) {
      row[i] += OWN_RIDGE_SECONDS * examplesPerSecond;
      subtract(i, i + 1, size);
    } else if (usedNext[i - targets]) {
      // The penalty scales with what the lead does not share, so not with mains or a common mode.
      subtract(i, firstOwn, size);
      row[i] += (row[i] + 1e-6 * whole) * OTHER_RIDGE_SECONDS / factorSeconds;
      subtract(i, i + 1, firstOwn);
    } else {
      row[i] = 0;
    }
    if (row[i] <= 1e-13 * whole + 1e-12) {
      row[i] = Double.POSITIVE_INFINITY;
    }
  }

  private void subtract(int i, int from, int to) {
    double[] row = factor[i];
    for (int k = from; k < to; k++) {
      double[] pivot = factor[k];
      double share = pivot[i] / pivot[k];
      for (int j = 0; j < row.length; j++) {
        row[j] -= share * pivot[j];
      }
    }
  }

  private void substitute(int target, int first, double[] weights) {
    for (int i = first; i < size; i++) {
      double[] row = factor[i];
      double rest = row[target];
      for (int j = first; j < i; j++) {
        rest -= row[j] * weights[j];
      }
      weights[i] = rest / row[i];
    }
  }

  boolean isSolved() {
    return solved;
  }

  /** Which of the others' features {@link #predictFromAll} relies on. */
  boolean[] used() {
    return used;
  }

  double predictFromOwn(int target, float[] example) {
    return dot(ownWeights[target], example, firstOwn);
  }

  double predictFromAll(int target, float[] example) {
    return dot(allWeights[target], example, targets);
  }

  private double dot(double[] weights, float[] example, int first) {
    double sum = 0;
    for (int i = first; i < size; i++) {
      sum += weights[i] * example[i];
    }
    return sum;
  }

  void save(StateWriter out) {
    out.putInt(done);
    out.putBoolean(solved);
    out.putDouble(seconds);
    out.putDouble(factorSeconds);
    out.putDouble(newSeconds);
    out.putBooleans(used);
    out.putBooleans(usedNext);
    for (double[][] matrix : saved()) {
      Arrays.stream(matrix).forEach(out::putDoubles);
    }
  }

  void restore(StateReader in) {
    done = in.getInt();
    solved = in.getBoolean();
    seconds = in.getDouble();
    factorSeconds = in.getDouble();
    newSeconds = in.getDouble();
    used = in.getBooleans();
    usedNext = in.getBooleans();
    for (double[][] matrix : saved()) {
      Arrays.setAll(matrix, unused -> in.getDoubles());
    }
  }

  private double[][][] saved() {
    return done == targets
        ? new double[][][] {sums, ownWeights, allWeights}
        : new double[][][] {sums, ownWeights, allWeights, factor};
  }
}

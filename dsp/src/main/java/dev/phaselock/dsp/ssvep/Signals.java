package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** Arithmetic on signals that are held as arrays, one row a lead. */
final class Signals {
  /** Keeps a quotient finite where a signal is exactly zero. */
  static final double TINY = 1e-18;

  private Signals() {}

  static double[] of(int length, IntToDoubleFunction value) {
    double[] row = new double[length];
    Arrays.setAll(row, value);
    return row;
  }

  static double[][] matrix(int rows, IntFunction<double[]> row) {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row);
    return matrix;
  }

  static double[][][] each(int count, IntFunction<double[][]> matrix) {
    double[][][] matrices = new double[count][][];
    Arrays.setAll(matrices, matrix);
    return matrices;
  }

  static double[][] map(double[][] rows, UnaryOperator<double[]> change) {
    return matrix(rows.length, i -> change.apply(rows[i]));
  }

  static double[][] tail(double[][] rows, int length) {
    return map(rows, row -> Arrays.copyOfRange(row, row.length - length, row.length));
  }

  static double[][] stack(double[][]... matrices) {
    return Arrays.stream(matrices).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  static double[][][] split(double[][] stacked, int rows) {
    return each(stacked.length / rows, k -> Arrays.copyOfRange(stacked, k * rows, (k + 1) * rows));
  }

  /** The last samples of each row, then the same delayed by 1, and so on up to {@code delays}. */
  static double[][] delayed(double[][] rows, int length, int delays) {
    return matrix(
        rows.length * (delays + 1),
        i -> {
          double[] row = rows[i % rows.length];
          int end = row.length - i / rows.length;
          return Arrays.copyOfRange(row, end - length, end);
        });
  }

  static double dot(double[] a, double[] b) {
    // Two sums halve the wait for each addition.
    double even = 0;
    double odd = 0;
    for (int n = 1; n < a.length; n += 2) {
      even += a[n - 1] * b[n - 1];
      odd += a[n] * b[n];
    }
    return even + odd + (a.length % 2 == 1 ? a[a.length - 1] * b[a.length - 1] : 0);
  }

  static double dot(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += dot(a[i], b[i]);
    }
    return sum;
  }

  static double meanSquare(double[][] rows) {
    return dot(rows, rows) / rows.length / rows[0].length;
  }

  /** The correlation of two signals without means. */
  static double cosine(double[][] a, double[][] b) {
    return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b) + TINY);
  }

  static void add(double[] sum, double factor, double[] row) {
    for (int n = 0; n < sum.length; n++) {
      sum[n] += factor * row[n];
    }
  }

  static void add(double[][] sum, double factor, double[][] rows) {
    for (int i = 0; i < sum.length; i++) {
      add(sum[i], factor, rows[i]);
    }
  }

  static double[] scaled(double[] row, double factor) {
    double[] result = new double[row.length];
    add(result, factor, row);
    return result;
  }

  static double[][] scaled(double[][] rows, double factor) {
    return map(rows, row -> scaled(row, factor));
  }

  static double[][] minus(double[][] a, double[][] b) {
    double[][] difference = map(a, double[]::clone);
    add(difference, -1, b);
    return difference;
  }

  static double[] product(double[] a, double[] b) {
    return of(a.length, n -> a[n] * b[n]);
  }

  static double[][] mean(double[][][] matrices) {
    double[][] mean = new double[matrices[0].length][matrices[0][0].length];
    for (double[][] matrix : matrices) {
      add(mean, 1.0 / matrices.length, matrix);
    }
    return mean;
  }

  static double sum(double[] row) {
    double sum = 0;
    for (double value : row) {
      sum += value;
    }
    return sum;
  }

  /** The logarithm of the sum of the exponentials, without overflow. */
  static double logSumExp(double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      largest = Math.max(largest, value);
    }
    double sum = 0;
    for (double value : values) {
      sum += Math.exp(value - largest);
    }
    return largest + Math.log(sum);
  }

  static double[] centred(double[] row) {
    double mean = sum(row) / row.length;
    return of(row.length, n -> row[n] - mean);
  }

  static double[] detrended(double[] row) {
    double[] result = centred(row);
    double[] ramp = of(row.length, n -> n - (row.length - 1) / 2.0);
    add(result, -dot(result, ramp) / (dot(ramp, ramp) + TINY), ramp);
    return result;
  }

  /** A Gaussian moving average, whose weights are renormalised at the ends. */
  static double[] smoothed(double[] row, double deviationSamples) {
    int reach = (int) Math.ceil(3 * deviationSamples);
    double[] bell = of(reach + 1, d -> Math.exp(-0.5 * Math.pow(d / deviationSamples, 2)));
    double[] result = new double[row.length];
    for (int n = 0; n < row.length; n++) {
      double weight = 0;
      for (int m = Math.max(0, n - reach); m <= Math.min(row.length - 1, n + reach); m++) {
        weight += bell[Math.abs(m - n)];
        result[n] += bell[Math.abs(m - n)] * row[m];
      }
      result[n] /= weight;
    }
    return result;
  }
}

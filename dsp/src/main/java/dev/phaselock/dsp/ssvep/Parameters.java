package dev.phaselock.dsp.ssvep;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What calibration has learned, as named matrices. They are kept in single precision, so that a
 * model decides the same before and after it is written to a file.
 */
public final class Parameters {
  /** Stands for any size above zero. */
  static final int ANY = -1;

  private final Map<String, float[][]> matrices;
  private final boolean cutsColumns;

  public Parameters(Map<String, float[][]> matrices) {
    this(matrices, false);
  }

  private Parameters(Map<String, float[][]> matrices, boolean cutsColumns) {
    this.cutsColumns = cutsColumns;
    this.matrices = new LinkedHashMap<>(matrices);
  }

  Parameters() {
    this(Map.of());
  }

  public Map<String, float[][]> matrices() {
    return Collections.unmodifiableMap(matrices);
  }

  boolean has(String name) {
    return matrices.containsKey(name);
  }

  /** The same for a shorter window: a signal that is longer than asked for loses its end. */
  Parameters leading() {
    return new Parameters(matrices, true);
  }

  void put(String name, double[]... rows) {
    float[][] rounded = new float[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      rounded[i] = new float[rows[i].length];
      for (int j = 0; j < rows[i].length; j++) {
        rounded[i][j] = (float) rows[i][j];
      }
    }
    matrices.put(name, rounded);
  }

  /**
   * A copy of a matrix.
   *
   * @throws IllegalArgumentException if it is absent or has another shape
   */
  double[][] get(String name, int rows, int columns) {
    float[][] matrix = matrices.get(name);
    if (matrix == null || matrix.length == 0) {
      throw new IllegalArgumentException("the parameter '" + name + "' is missing");
    }
    int width = columns == ANY ? matrix[0].length : columns;
    double[][] copy = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      float[] row = matrix[i];
      boolean fits = cutsColumns ? row.length >= width : row.length == width;
      if (width == 0 || !fits || (rows != ANY && matrix.length != rows)) {
        throw new IllegalArgumentException("the parameter '" + name + "' has the wrong size");
      }
      copy[i] = Signals.of(width, j -> row[j]);
    }
    return copy;
  }

  /** Stores a matrix per target, one below the other. */
  void putEach(String name, double[][][] byTarget) {
    put(name, Signals.stack(byTarget));
  }

  double[][][] getEach(String name, int targets, int rows, int columns) {
    return Signals.split(get(name, targets * rows, columns), rows);
  }

  /** Stores indices, counted from 1 for whoever reads the file. */
  void putIndices(String name, int[] indices) {
    put(name, Signals.of(indices.length, i -> indices[i] + 1));
  }

  int[] getIndices(String name, int count) {
    double[] numbers = get(name, 1, ANY)[0];
    int[] indices = new int[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      indices[i] = (int) numbers[i] - 1;
      if (indices[i] < 0 || indices[i] >= count) {
        throw new IllegalArgumentException("the parameter '" + name + "' is out of range");
      }
    }
    return indices;
  }
}

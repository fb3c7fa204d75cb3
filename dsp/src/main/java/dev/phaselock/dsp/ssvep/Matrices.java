package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Linear algebra on arrays of rows. EJML does the decompositions. */
final class Matrices {
  private Matrices() {}

  static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        Signals.add(product[i], a[i][j], b[j]);
      }
    }
    return product;
  }

  static double[] times(double[][] a, double[] vector) {
    return Signals.of(a.length, i -> Signals.dot(a[i], vector));
  }

  /** a·bᵀ. */
  static double[][] timesTransposed(double[][] a, double[][] b) {
    return Signals.map(a, row -> times(b, row));
  }

  static double[][] transposed(double[][] a) {
    return Signals.matrix(a[0].length, j -> Signals.of(a.length, i -> a[i][j]));
  }

  static double[][] identity(int size) {
    return Signals.matrix(size, i -> Signals.of(size, j -> i == j ? 1 : 0));
  }

  /** a·aᵀ. */
  static double[][] gram(double[][] a) {
    double[][] gram = new double[a.length][a.length];
    addGram(gram, 1, a);
    return gram;
  }

  static void addGram(double[][] sum, double factor, double[][] a) {
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        sum[i][j] += factor * Signals.dot(a[i], a[j]);
        sum[j][i] = sum[i][j];
      }
    }
  }

  /** Raises each variance by a share of itself, so that dependent leads leave it invertible. */
  static double[][] ridged(double[][] covariance, double share) {
    double[][] result = Signals.map(covariance, double[]::clone);
    for (int i = 0; i < result.length; i++) {
      result[i][i] += share * result[i][i] + Signals.TINY;
    }
    return result;
  }

  /** The lower triangular W for which W·covariance·Wᵀ is the identity. */
  static double[][] whitener(double[][] covariance) {
    int size = covariance.length;
    var cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(new DMatrixRMaj(covariance))) {
      throw new ArithmeticException("a covariance is not positive definite");
    }
    DMatrixRMaj lower = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(lower.data, size);
    return lower.get2DData();
  }

  /**
   * Orthonormal rows with the same span. A {@code ridge} lets the given ones depend on each other.
   */
  static double[][] orthonormal(double[][] rows, double ridge) {
    return times(whitener(ridged(gram(rows), ridge)), rows);
  }

  /** The symmetric whitener, after each eigenvalue is raised by a share of their mean. */
  static double[][] inverseRoot(double[][] covariance, double share) {
    Eigen axes = eigen(covariance);
    double floor = share * Signals.sum(axes.values) / axes.values.length + Signals.TINY;
    double[][] halves =
        Signals.matrix(
            covariance.length,
            i -> Signals.scaled(axes.vectors[i], Math.pow(axes.values[i] + floor, -0.25)));
    return gram(transposed(halves));
  }

  /** A matrix that gives independent values this covariance, without its negligible columns. */
  static double[][] root(double[][] covariance) {
    Eigen axes = eigen(covariance);
    long rank = Arrays.stream(axes.values).filter(value -> value > 1e-3).count();
    return transposed(
        Signals.matrix(
            (int) Math.max(1, rank),
            i -> Signals.scaled(axes.vectors[i], Math.sqrt(axes.values[i]))));
  }

  static double[][] inverse(double[][] covariance) {
    return gram(transposed(whitener(covariance)));
  }

  /** Of a symmetric matrix that has no negative eigenvalue. */
  static Eigen eigen(double[][] symmetric) {
    EigenDecomposition_F64<DMatrixRMaj> solver =
        DecompositionFactory_DDRM.eig(symmetric.length, true, true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new ArithmeticException("an eigendecomposition did not converge");
    }
    int[] order =
        IntStream.range(0, symmetric.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -solver.getEigenvalue(i).real))
            .mapToInt(i -> i)
            .toArray();
    return new Eigen(
        Signals.of(order.length, i -> Math.max(0, solver.getEigenvalue(order[i]).real)),
        Signals.matrix(order.length, i -> solver.getEigenVector(order[i]).data.clone()));
  }

  /** The filters w that maximise w·signal·wᵀ, each with w·noise·wᵀ = 1. */
  static Eigen eigen(double[][] signal, double[][] noise) {
    double[][] whitener = whitener(noise);
    Eigen white = eigen(timesTransposed(times(whitener, signal), whitener));
    return new Eigen(white.values, times(white.vectors, whitener));
  }

  /** Eigenvalues from the largest down, with their vectors as rows. */
  static final class Eigen {
    final double[] values;
    final double[][] vectors;

    private Eigen(double[] values, double[][] vectors) {
      this.values = values;
      this.vectors = vectors;
    }

    double[][] leading(int most) {
      return Arrays.copyOf(vectors, Math.min(most, vectors.length));
    }
  }
}

package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.kernel.Scratch;
import java.util.Arrays;

/**
 * The mean of b·conj(a) for many pairs of leads at once, as one product of a matrix with itself.
 */
public final class Gram {
  private static final Scratch WEIGHTS = new Scratch();
  private static final Scratch SUMS = new Scratch();
  private static final Scratch MEANS = new Scratch();

  private Gram() {}

  /**
   * Writes each pair's mean as a modulus and an angle in degrees. NaN in a lead spoils only its
   * pairs.
   */
  public static void polar(Phasors rows, Pairs pairs, float[] modulus, float[] angleDeg) {
    int gap = Kernels.width(pairs.count());
    float[] means = MEANS.atLeast(2 * gap);
    means(rows, pairs, means, gap);
    Kernels.BEST.toPolar(means, 0, gap, gap);
    System.arraycopy(means, 0, angleDeg, 0, pairs.count());
    System.arraycopy(means, gap, modulus, 0, pairs.count());
  }

  /** Writes the real parts from 0, and the imaginary ones from {@code gap}. */
  private static void means(Phasors rows, Pairs pairs, float[] means, int gap) {
    int width = Kernels.width(rows.leads());
    Kernels.Weights conjugates = conjugates(rows, width);
    float[] noBase = new float[width];
    float[] sums = SUMS.atLeast(2 * width);
    boolean all = pairs.listed().isEmpty();
    for (int i = 0, at = 0; at < pairs.count(); i++) {
      int a = all ? i : pairs.listed().get(2 * i);
      int b = all ? i + 1 : pairs.listed().get(2 * i + 1);
      int partners = all ? rows.leads() - b : 1;
      Arrays.fill(sums, 0, 2 * width, 0);
      int fromColumn = b / Kernels.LANES * Kernels.LANES;
      Kernels.BEST.addWeighted(
          conjugates, a, rows.values(), rows.at(), 2 * rows.count(), fromColumn, noBase, sums, 0);
      System.arraycopy(sums, b, means, at, partners);
      System.arraycopy(sums, width + b, means, gap + at, partners);
      at += partners;
    }
  }

  /**
   * With real and imaginary parts as rows of their own, the real part of the product weights them
   * by (re, im) of a, and the imaginary part by (-im, re).
   */
  private static Kernels.Weights conjugates(Phasors rows, int width) {
    int size = 2 * rows.count() * width;
    float[] weights = WEIGHTS.atLeast(2 * size);
    float share = 1f / rows.count();
    for (int row = 0; row < size; row += 2 * width) {
      for (int i = row; i < row + rows.leads(); i++) {
        float re = share * rows.values()[rows.at() + i];
        float im = share * rows.values()[rows.at() + i + width];
        weights[i] = re;
        weights[i + width] = im;
        weights[size + i] = -im;
        weights[size + i + width] = re;
      }
    }
    return new Kernels.Weights(weights, size, width);
  }
}

package dev.phaselock.dsp.kernel;

import static dev.phaselock.dsp.kernel.VectorKernels.S;
import static dev.phaselock.dsp.kernel.VectorKernels.W;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The kernel {@code residualMoments} on the Vector API. */
final class VectorResiduals {
  private VectorResiduals() {}

  static void moments(
      float[] waves, float[] amounts, float[] rows, int at, int count, int width, float[] moments) {
    for (int c = 0; c < width; c += W) {
      momentsByOne(waves, amounts, rows, at + c, count, width, moments, c);
    }
  }

  private static void momentsByOne(
      float[] waves,
      float[] amounts,
      float[] rows,
      int row,
      int count,
      int width,
      float[] moments,
      int column) {
    FloatVector a0 = fromArray(S, amounts, column);
    FloatVector a1 = fromArray(S, amounts, width + column);
    FloatVector a2 = fromArray(S, amounts, 2 * width + column);
    FloatVector a3 = fromArray(S, amounts, 3 * width + column);
    FloatVector base = fromArray(S, rows, row);
    FloatVector lastValue = base;
    // The negated residual, so that each wave is one fused multiply-add.
    FloatVector last = a0.mul(broadcast(S, waves[0]));
    last = a1.fma(broadcast(S, waves[1]), last);
    last = a2.fma(broadcast(S, waves[2]), last);
    last = a3.fma(broadcast(S, waves[3]), last);
    FloatVector sum = last;
    FloatVector squares = last.mul(last);
    FloatVector zero = broadcast(S, 0f);
    FloatVector one = broadcast(S, 1f);
    FloatVector steps = zero;
    FloatVector largest = zero;
    FloatVector repeats = zero;
    for (int w = 4; w < 4 * count; w += 4) {
      row += width;
      FloatVector value = fromArray(S, rows, row);
      FloatVector rest = a0.fma(broadcast(S, waves[w]), base.sub(value));
      rest = a1.fma(broadcast(S, waves[w + 1]), rest);
      rest = a2.fma(broadcast(S, waves[w + 2]), rest);
      rest = a3.fma(broadcast(S, waves[w + 3]), rest);
      FloatVector step = rest.sub(last);
      step = step.mul(step);
      sum = sum.add(rest);
      squares = rest.fma(rest, squares);
      steps = steps.add(step);
      // max would heed NaN and the sign of zero, at several times the cost.
      largest = largest.blend(step, largest.lt(step));
      repeats = repeats.add(zero.blend(one, value.eq(lastValue)));
      last = rest;
      lastValue = value;
    }
    FloatVector perRow = broadcast(S, 1f / count);
    FloatVector mean = sum.mul(perRow);
    base.sub(mean).intoArray(moments, column);
    squares.mul(perRow).sub(mean.mul(mean)).abs().intoArray(moments, width + column);
    steps.mul(broadcast(S, 0.5f / (count - 1))).sqrt().intoArray(moments, 2 * width + column);
    largest.intoArray(moments, 3 * width + column);
    repeats.intoArray(moments, 4 * width + column);
  }
}

package dev.phaselock.dsp.kernel;

import java.util.List;

/** The kernels in plain Java, for JVMs without the Vector API. */
final class PlainKernels implements Kernels {
  @Override
  public void addWeighted(
      Weights weights,
      int weightsAt,
      float[] rows,
      int rowsAt,
      int count,
      int fromColumn,
      float[] base,
      float[] sums,
      int sumsAt) {
    int width = base.length;
    for (int n = 0; n < count; n++) {
      float first = weights.values()[weightsAt + n * weights.step()];
      float second = weights.values()[weightsAt + n * weights.step() + weights.gap()];
      int row = rowsAt + n * width;
      for (int c = fromColumn; c < width; c++) {
        float x = rows[row + c] - base[c];
        sums[sumsAt + c] += first * x;
        sums[sumsAt + width + c] += second * x;
      }
    }
  }

  @Override
  public void filter(
      List<Biquad> sections,
      float[] in,
      float[] out,
      int at,
      int stride,
      int count,
      float[] state,
      int stateAt) {
    for (int i = 0; i < sections.size(); i++) {
      filter(
          sections.get(i),
          i == 0 ? in : out,
          out,
          at,
          stride,
          count,
          state,
          stateAt + 2 * i * Math.abs(stride));
    }
  }

  private static void filter(
      Biquad section,
      float[] in,
      float[] out,
      int at,
      int stride,
      int count,
      float[] state,
      int stateAt) {
    int width = Math.abs(stride);
    for (int n = 0, row = at; n < count; n++, row += stride) {
      for (int c = 0; c < width; c++) {
        float x = in[row + c];
        float y = x + state[stateAt + c];
        state[stateAt + c] = (section.b1() * x + state[stateAt + width + c]) - section.a1() * y;
        state[stateAt + width + c] = section.b2() * x - section.a2() * y;
        out[row + c] = y;
      }
    }
  }

  @Override
  public void addDirections(
      float[] rows, int at, int count, int width, float gain, float[] phasors, float[] moduli) {
    for (int n = 0; n < count; n++) {
      for (int c = 0; c < width; c++) {
        int i = 2 * n * width + c;
        float re = rows[at + i] * gain;
        float im = rows[at + i + width] * gain;
        float modulus = (float) Math.sqrt(re * re + im * im);
        float inverse = modulus > 0 ? 1 / modulus : Float.NaN;
        phasors[i] += re * inverse;
        phasors[i + width] += im * inverse;
        moduli[n * width + c] += modulus;
      }
    }
  }

  @Override
  public void toPolar(float[] values, int at, int gap, int count) {
    for (int i = at; i < at + count; i++) {
      float re = values[i];
      float im = values[i + gap];
      values[i] = Arctangent.degrees(re, im);
      values[i + gap] = (float) Math.sqrt(re * re + im * im);
    }
  }

  @Override
  public boolean allWithin(float[] values, int at, int count, float bound) {
    for (int i = at; i < at + count; i++) {
      if (!(Math.abs(values[i]) <= bound)) {
        return false;
      }
    }
    return true;
  }
}

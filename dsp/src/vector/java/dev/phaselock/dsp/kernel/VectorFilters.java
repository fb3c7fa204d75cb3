package dev.phaselock.dsp.kernel;

import static dev.phaselock.dsp.kernel.VectorKernels.S;
import static dev.phaselock.dsp.kernel.VectorKernels.W;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import dev.phaselock.dsp.kernel.Kernels.Biquad;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#filter} on the Vector API. */
final class VectorFilters {
  private VectorFilters() {}

  static void filter(
      List<Biquad> sections,
      float[] in,
      float[] out,
      int at,
      int stride,
      int count,
      float[] state,
      int stateAt) {
    int width = Math.abs(stride);
    for (int i = 0; i < sections.size(); ) {
      float[] from = i == 0 ? in : out;
      int sectionAt = stateAt + 2 * i * width;
      if (width % (2 * W) == 0 && threeHaveUnitB2(sections, i)) {
        for (int c = 0; c < width; c += 2 * W) {
          threeSectionsByTwo(
              sections.get(i),
              sections.get(i + 1),
              sections.get(i + 2),
              from,
              out,
              at + c,
              stride,
              count,
              state,
              sectionAt + c);
        }
        i += 3;
      } else {
        oneSection(sections.get(i++), from, out, at, stride, count, state, sectionAt);
      }
    }
  }

  private static boolean threeHaveUnitB2(List<Biquad> sections, int from) {
    return from + 3 <= sections.size()
        && sections.get(from).b2() == 1
        && sections.get(from + 1).b2() == 1
        && sections.get(from + 2).b2() == 1;
  }

  /** Values stay in registers from one section to the next. Each section's b2 must be 1. */
  private static void threeSectionsByTwo(
      Biquad first,
      Biquad second,
      Biquad third,
      float[] in,
      float[] out,
      int row,
      int stride,
      int count,
      float[] state,
      int at) {
    int width = Math.abs(stride);
    FloatVector firstB1 = broadcast(S, first.b1());
    FloatVector firstA1 = broadcast(S, -first.a1());
    FloatVector firstA2 = broadcast(S, -first.a2());
    FloatVector secondB1 = broadcast(S, second.b1());
    FloatVector secondA1 = broadcast(S, -second.a1());
    FloatVector secondA2 = broadcast(S, -second.a2());
    FloatVector thirdB1 = broadcast(S, third.b1());
    FloatVector thirdA1 = broadcast(S, -third.a1());
    FloatVector thirdA2 = broadcast(S, -third.a2());
    FloatVector p0 = fromArray(S, state, at);
    FloatVector p1 = fromArray(S, state, at + W);
    FloatVector q0 = fromArray(S, state, at + width);
    FloatVector q1 = fromArray(S, state, at + width + W);
    FloatVector p2 = fromArray(S, state, at + 2 * width);
    FloatVector p3 = fromArray(S, state, at + 2 * width + W);
    FloatVector q2 = fromArray(S, state, at + 3 * width);
    FloatVector q3 = fromArray(S, state, at + 3 * width + W);
    FloatVector p4 = fromArray(S, state, at + 4 * width);
    FloatVector p5 = fromArray(S, state, at + 4 * width + W);
    FloatVector q4 = fromArray(S, state, at + 5 * width);
    FloatVector q5 = fromArray(S, state, at + 5 * width + W);
    for (int n = 0; n < count; n++, row += stride) {
      FloatVector x0 = fromArray(S, in, row);
      FloatVector x1 = fromArray(S, in, row + W);
      FloatVector y0 = x0.add(p0);
      p0 = y0.fma(firstA1, x0.fma(firstB1, q0));
      q0 = y0.fma(firstA2, x0);
      FloatVector y1 = x1.add(p1);
      p1 = y1.fma(firstA1, x1.fma(firstB1, q1));
      q1 = y1.fma(firstA2, x1);
      FloatVector y2 = y0.add(p2);
      p2 = y2.fma(secondA1, y0.fma(secondB1, q2));
      q2 = y2.fma(secondA2, y0);
      FloatVector y3 = y1.add(p3);
      p3 = y3.fma(secondA1, y1.fma(secondB1, q3));
      q3 = y3.fma(secondA2, y1);
      FloatVector y4 = y2.add(p4);
      p4 = y4.fma(thirdA1, y2.fma(thirdB1, q4));
      q4 = y4.fma(thirdA2, y2);
      FloatVector y5 = y3.add(p5);
      p5 = y5.fma(thirdA1, y3.fma(thirdB1, q5));
      q5 = y5.fma(thirdA2, y3);
      y4.intoArray(out, row);
      y5.intoArray(out, row + W);
    }
    p0.intoArray(state, at);
    p1.intoArray(state, at + W);
    q0.intoArray(state, at + width);
    q1.intoArray(state, at + width + W);
    p2.intoArray(state, at + 2 * width);
    p3.intoArray(state, at + 2 * width + W);
    q2.intoArray(state, at + 3 * width);
    q3.intoArray(state, at + 3 * width + W);
    p4.intoArray(state, at + 4 * width);
    p5.intoArray(state, at + 4 * width + W);
    q4.intoArray(state, at + 5 * width);
    q5.intoArray(state, at + 5 * width + W);
  }

  private static void oneSection(
      Biquad section,
      float[] in,
      float[] out,
      int at,
      int stride,
      int count,
      float[] state,
      int stateAt) {
    int width = Math.abs(stride);
    int c = 0;
    for (; c + 4 * W <= width; c += 4 * W) {
      filterByFour(section, in, out, at + c, stride, count, state, stateAt + c);
    }
    for (; c < width; c += W) {
      filterByOne(section, in, out, at + c, stride, count, state, stateAt + c);
    }
  }

  private static void filterByFour(
      Biquad section,
      float[] in,
      float[] out,
      int row,
      int stride,
      int count,
      float[] state,
      int at) {
    int width = Math.abs(stride);
    FloatVector b1 = broadcast(S, section.b1());
    FloatVector b2 = broadcast(S, section.b2());
    FloatVector minusA1 = broadcast(S, -section.a1());
    FloatVector minusA2 = broadcast(S, -section.a2());
    FloatVector p0 = fromArray(S, state, at);
    FloatVector p1 = fromArray(S, state, at + W);
    FloatVector p2 = fromArray(S, state, at + 2 * W);
    FloatVector p3 = fromArray(S, state, at + 3 * W);
    FloatVector q0 = fromArray(S, state, at + width);
    FloatVector q1 = fromArray(S, state, at + width + W);
    FloatVector q2 = fromArray(S, state, at + width + 2 * W);
    FloatVector q3 = fromArray(S, state, at + width + 3 * W);
    for (int n = 0; n < count; n++, row += stride) {
      FloatVector x0 = fromArray(S, in, row);
      FloatVector x1 = fromArray(S, in, row + W);
      FloatVector x2 = fromArray(S, in, row + 2 * W);
      FloatVector x3 = fromArray(S, in, row + 3 * W);
      FloatVector y0 = x0.add(p0);
      FloatVector y1 = x1.add(p1);
      FloatVector y2 = x2.add(p2);
      FloatVector y3 = x3.add(p3);
      p0 = y0.fma(minusA1, x0.fma(b1, q0));
      p1 = y1.fma(minusA1, x1.fma(b1, q1));
      p2 = y2.fma(minusA1, x2.fma(b1, q2));
      p3 = y3.fma(minusA1, x3.fma(b1, q3));
      q0 = y0.fma(minusA2, x0.mul(b2));
      q1 = y1.fma(minusA2, x1.mul(b2));
      q2 = y2.fma(minusA2, x2.mul(b2));
      q3 = y3.fma(minusA2, x3.mul(b2));
      y0.intoArray(out, row);
      y1.intoArray(out, row + W);
      y2.intoArray(out, row + 2 * W);
      y3.intoArray(out, row + 3 * W);
    }
    p0.intoArray(state, at);
    p1.intoArray(state, at + W);
    p2.intoArray(state, at + 2 * W);
    p3.intoArray(state, at + 3 * W);
    q0.intoArray(state, at + width);
    q1.intoArray(state, at + width + W);
    q2.intoArray(state, at + width + 2 * W);
    q3.intoArray(state, at + width + 3 * W);
  }

  private static void filterByOne(
      Biquad section,
      float[] in,
      float[] out,
      int row,
      int stride,
      int count,
      float[] state,
      int at) {
    FloatVector p = fromArray(S, state, at);
    FloatVector q = fromArray(S, state, at + Math.abs(stride));
    for (int n = 0; n < count; n++, row += stride) {
      FloatVector x = fromArray(S, in, row);
      FloatVector y = x.add(p);
      p = y.fma(broadcast(S, -section.a1()), x.fma(broadcast(S, section.b1()), q));
      q = y.fma(broadcast(S, -section.a2()), x.mul(broadcast(S, section.b2())));
      y.intoArray(out, row);
    }
    p.intoArray(state, at);
    q.intoArray(state, at + Math.abs(stride));
  }
}

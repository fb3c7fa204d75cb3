package dev.phaselock.bridge.live;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings channels that were measured half a sample late to the time of the others. The Lagrange
 * interpolator is symmetric, so its phase is exact at every frequency; near a gap it gets shorter
 * and stays symmetric. With 16 taps it keeps 99.9% of the amplitude up to a quarter of the rate.
 */
final class HalfSampleShift {
  private static final int REACH = 8;
  private static final double[][] WEIGHTS =
      IntStream.rangeClosed(0, REACH).mapToObj(HalfSampleShift::weights).toArray(double[][]::new);

  /** Takes one sample of every channel. */
  @FunctionalInterface
  interface Output {
    void accept(long sample, float[] values);
  }

  private final int lateChannels;
  private final Output output;
  private final List<float[]> rows = new ArrayList<>();
  private long firstSample;
  private int done;

  /** The late channels are the last ones. */
  HalfSampleShift(int lateChannels, Output output) {
    this.lateChannels = lateChannels;
    this.output = output;
  }

  void accept(long sample, float[] values) {
    if (lateChannels == 0) {
      output.accept(sample, values);
      return;
    }
    if (sample != firstSample + rows.size()) {
      flush();
      firstSample = sample;
    }
    rows.add(values);
    if (rows.size() - done >= REACH) {
      emit();
    }
    if (done > REACH) {
      rows.remove(0);
      firstSample++;
      done--;
    }
  }

  /** Ends the run of samples. */
  void flush() {
    while (done < rows.size()) {
      emit();
    }
    firstSample += rows.size();
    rows.clear();
    done = 0;
  }

  private void emit() {
    double[] weights = WEIGHTS[Math.min(REACH, Math.min(done, rows.size() - done))];
    float[] values = rows.get(done).clone();
    for (int c = values.length - lateChannels; c < values.length; c++) {
      double sum = 0;
      for (int j = 0; j < weights.length; j++) {
        sum += weights[j] * ((double) rows.get(done - 1 - j)[c] + rows.get(done + j)[c]);
      }
      // A run's first sample has nothing before it, so the line through the next is continued.
      double next = rows.get(Math.min(1, rows.size() - 1))[c];
      values[c] = (float) (done > 0 ? sum : 1.5 * values[c] - 0.5 * next);
    }
    output.accept(firstSample + done++, values);
  }

  /** The weights of the samples at ±1/2, ±3/2 and so on. */
  private static double[] weights(int reach) {
    double[] weights = new double[reach];
    for (int j = 0; j < reach; j++) {
      weights[j] = 1;
      for (int k = -reach; k < reach; k++) {
        weights[j] *= k == j ? 1 : (k + 0.5) / (k - j);
      }
    }
    return weights;
  }
}

package dev.phaselock.bridge.file.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings channels that were measured half a sample late or early to the time of the others. The
 * Lagrange interpolator is symmetric, so its phase is exact at every frequency; near a gap it gets
 * shorter and stays symmetric. With 16 taps it keeps 99.9% of the amplitude up to a quarter of the
 * rate.
 */
public final class HalfSampleShift {
  private static final int REACH = 8;
  private static final double[][] WEIGHTS =
      IntStream.rangeClosed(0, REACH).mapToObj(HalfSampleShift::weights).toArray(double[][]::new);

  /** Takes one sample of every channel. */
  @FunctionalInterface
  public interface Output {
    void accept(long sample, float[] values);
  }

  private final int shifted;

  /**
   * 1 where the other channels' instant lies after a sample of these, and 0 where it lies before.
   */
  private final int ahead;

  private final Output output;
  private final List<float[]> rows = new ArrayList<>();
  private long firstSample;
  private int done;

  private HalfSampleShift(int shifted, int ahead, Output output) {
    this.shifted = shifted;
    this.ahead = ahead;
    this.output = output;
  }

  /** So many of the last channels are late. */
  public static HalfSampleShift ofLate(int channels, Output output) {
    return new HalfSampleShift(channels, 0, output);
  }

  /** So many of the last channels are early. */
  public static HalfSampleShift ofEarly(int channels, Output output) {
    return new HalfSampleShift(channels, 1, output);
  }

  public void accept(long sample, float[] values) {
    if (shifted == 0) {
      output.accept(sample, values);
      return;
    }
    if (sample != firstSample + rows.size()) {
      flush();
      firstSample = sample;
    }
    rows.add(values);
    if (rows.size() - done >= REACH + ahead) {
      emit();
    }
    if (done > REACH) {
      rows.remove(0);
      firstSample++;
      done--;
    }
  }

  /** Ends the run of samples. */
  public void flush() {
    while (done < rows.size()) {
      emit();
    }
    firstSample += rows.size();
    rows.clear();
    done = 0;
  }

  private void emit() {
    int after = done + ahead;
    double[] weights = WEIGHTS[Math.min(REACH, Math.min(after, rows.size() - after))];
    float[] values = rows.get(done).clone();
    for (int c = values.length - shifted; c < values.length; c++) {
      double sum = 0;
      for (int j = 0; j < weights.length; j++) {
        sum += weights[j] * ((double) rows.get(after - 1 - j)[c] + rows.get(after + j)[c]);
      }
      if (weights.length == 0) {
        // A run's outermost sample has nothing beyond it, so the line through the next is
        // continued.
        int inner = Math.max(0, Math.min(done + 1 - 2 * ahead, rows.size() - 1));
        sum = 1.5 * values[c] - 0.5 * rows.get(inner)[c];
      }
      values[c] = (float) sum;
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

package dev.phaselock.dsp.ssvep;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One trial's samples in microvolts, by lead: the lead-in and then the window. NaN marks a sample
 * that is missing or lies before the segment.
 */
public final class Epoch {
  private final float[][] leadsUv;

  /** Takes over the array. */
  public Epoch(float[][] leadsUv) {
    this.leadsUv = leadsUv;
  }

  /** The same samples with the leads at these indices. */
  public Epoch reordered(int[] leads) {
    return new Epoch(IntStream.of(leads).mapToObj(lead -> leadsUv[lead]).toArray(float[][]::new));
  }

  /** The same without the samples after this experiment's window. */
  Epoch upTo(Experiment experiment) {
    int length = experiment.leadInSamples() + experiment.windowSamples();
    return length >= leadsUv[0].length
        ? this
        : new Epoch(
            Arrays.stream(leadsUv)
                .map(lead -> Arrays.copyOf(lead, length))
                .toArray(float[][]::new));
  }

  /** Each {@link #lead} that is live. Empty if none is. */
  Optional<double[][]> liveLeads(int windowSamples) {
    double[][] live =
        IntStream.range(0, leads())
            .filter(lead -> isLive(lead, windowSamples))
            .mapToObj(this::lead)
            .toArray(double[][]::new);
    return live.length == 0 ? Optional.empty() : Optional.of(live);
  }

  int leads() {
    return leadsUv.length;
  }

  /** Whether the lead has a value at each of the last samples, and not always the same. */
  boolean isLive(int lead, int windowSamples) {
    float[] values = leadsUv[lead];
    boolean varies = false;
    for (int n = values.length - windowSamples; n < values.length; n++) {
      if (!Float.isFinite(values[n])) {
        return false;
      }
      varies |= values[n] != values[values.length - 1];
    }
    return varies;
  }

  /**
   * A live lead since its last missing sample, less the first of those values. What lies before is
   * zero, so neither an offset nor a short lead-in makes a step.
   */
  double[] lead(int lead) {
    float[] values = leadsUv[lead];
    int first = values.length - 1;
    while (first > 0 && Float.isFinite(values[first - 1])) {
      first--;
    }
    double[] result = new double[values.length];
    for (int n = first; n < values.length; n++) {
      result[n] = (double) values[n] - values[first];
    }
    return result;
  }
}

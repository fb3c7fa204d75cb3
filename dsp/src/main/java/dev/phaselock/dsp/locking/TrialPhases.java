package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/** The sums of unit phasors across trials, for each lead and frequency. */
public final class TrialPhases {
  private static final double LOG_P = Math.log(0.05);

  /** The inter-trial phase coherence, at {@code lead * frequencies + frequency}. */
  public record Coherence(float[] itpc, float[] phaseDeg, float[] chanceItpc) {}

  private final int frequencies;
  private long[] trials;
  private double[] sums;

  public TrialPhases(int leads, int frequencies) {
    this.frequencies = frequencies;
    trials = new long[leads];
    sums = new double[2 * leads * frequencies];
  }

  /** Adds one lead's trial, unless any of its coefficients has no direction. */
  public boolean add(int lead, Complex[] coefficients) {
    for (Complex coefficient : coefficients) {
      if (!(coefficient.modulus() > 0)) {
        return false;
      }
    }
    for (int f = 0, at = 2 * lead * frequencies; f < frequencies; f++, at += 2) {
      sums[at] += coefficients[f].re() / coefficients[f].modulus();
      sums[at + 1] += coefficients[f].im() / coefficients[f].modulus();
    }
    trials[lead]++;
    return true;
  }

  public long trials(int lead) {
    return trials[lead];
  }

  /** NaN for a lead without trials. */
  public Coherence coherence() {
    int size = sums.length / 2;
    Coherence result = new Coherence(new float[size], new float[size], new float[size]);
    for (int i = 0; i < size; i++) {
      double n = trials[i / frequencies] == 0 ? Double.NaN : (double) trials[i / frequencies];
      Complex mean = new Complex(sums[2 * i] / n, sums[2 * i + 1] / n);
      result.itpc()[i] = (float) Math.min(1, mean.modulus());
      result.phaseDeg()[i] = SampleClock.degrees(mean.angleRad());
      result.chanceItpc()[i] = chance(trials[i / frequencies]);
    }
    return result;
  }

  /** The length that the mean of so many uniformly random unit phasors exceeds 5% of the time. */
  public static float chance(long trials) {
    double n = trials == 0 ? Double.NaN : (double) trials;
    // Rayleigh's test by Zar's approximation, p = exp(√(1 + 4n + 4(n² - R²)) - 1 - 2n), for R.
    double resultant = Math.sqrt(-LOG_P * (LOG_P + 2 + 4 * n)) / 2;
    return (float) Math.min(1, n < 3 ? 1 : resultant / n);
  }

  public void save(StateWriter out) {
    out.putLongs(trials);
    out.putDoubles(sums);
  }

  public void restore(StateReader in) {
    trials = in.getLongs();
    sums = in.getDoubles();
  }
}

package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Follows every channel that is in use, sample by sample. It sums up each one's recent past in
 * three numbers, from which the future of another can be forecast: its latest change, and the two
 * parts of a broad resonator.
 */
final class ChannelBank {
  static final int FEATURES = 3;

  private static final double RESONANCE_PER_CENTER = 0.75;
  private static final double HALF_WIDTH_PER_CENTER = 0.57;

  /** From the previous sample to the newest, and 0 where either is missing. */
  final double[] change;

  private final int[] columns;
  private final Complex pole;

  /** A one-pole low-pass with the delay of a mean over one tick. */
  private final double smoothing;

  private final float[] previous;
  private double[] smoothed;
  private double[] latest;
  private double[] re;
  private double[] im;

  /** Since the last tick, and NaN if a sample was missing. */
  private double[] tickChange;

  /** Channel c is at {@code columns[c]} in each row of samples. */
  ChannelBank(CausalDesign design, int[] columns) {
    this.columns = columns;
    double centerRad = 2 * Math.PI * design.centerHz / design.rateHz;
    pole =
        Complex.polar(
            Math.exp(-HALF_WIDTH_PER_CENTER * centerRad), RESONANCE_PER_CENTER * centerRad);
    smoothing = (design.tickSamples - 1.0) / (design.tickSamples + 1.0);
    change = new double[columns.length];
    previous = new float[columns.length];
    smoothed = change.clone();
    latest = change.clone();
    re = change.clone();
    im = change.clone();
    tickChange = change.clone();
    clear();
  }

  void add(float[] values, int row) {
    for (int c = 0; c < columns.length; c++) {
      float value = values[row + columns[c]];
      double difference = (double) value - previous[c];
      previous[c] = value;
      if (Double.isNaN(difference)) {
        tickChange[c] = Double.NaN;
        difference = 0;
      }
      change[c] = difference;
      // The tiny constant keeps a silent channel's filters out of the slow subnormal numbers.
      double input = smoothing * smoothed[c] + (1 - smoothing) * difference + 1e-30;
      smoothed[c] = input;
      tickChange[c] += input;
      latest[c] = smoothing * latest[c] + input;
      double turned = pole.re() * re[c] - pole.im() * im[c] + input;
      im[c] = pole.re() * im[c] + pole.im() * re[c];
      re[c] = turned;
    }
  }

  boolean isMissing(int channel) {
    return Float.isNaN(previous[channel]);
  }

  /** The channel's change over the tick that ends now, or NaN. */
  double endTick(int channel) {
    double total = tickChange[channel];
    tickChange[channel] = 0;
    return total;
  }

  void features(int channel, float[] into, int at) {
    into[at] = (float) latest[channel];
    into[at + 1] = (float) re[channel];
    into[at + 2] = (float) im[channel];
  }

  void clear() {
    Arrays.fill(previous, Float.NaN);
    for (double[] state : new double[][] {smoothed, latest, re, im, tickChange}) {
      Arrays.fill(state, 0);
    }
  }

  void save(StateWriter out) {
    out.putFloats(previous);
    for (double[] state : new double[][] {smoothed, latest, re, im, tickChange}) {
      out.putDoubles(state);
    }
  }

  void restore(StateReader in) {
    in.getFloats(previous);
    smoothed = in.getDoubles();
    latest = in.getDoubles();
    re = in.getDoubles();
    im = in.getDoubles();
    tickChange = in.getDoubles();
  }
}

package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * Follows one mains frequency. Mains keeps its phase from frame to frame, and muscle at the same
 * frequency does not. For the amounts z of n frames, the coherence |Σz|² / (n·Σ|z|²) is 1 for a
 * steady wave and 1/n on average for noise; it is scaled here so that noise gives 0.
 */
final class MainsMeter {
  /** For noise, the running coherence has a standard deviation of 0.037. */
  private static final float FOUND = 0.25f;

  private static final float GONE = 0.12f;
  private static final float MEMORY_WINDOWS = 16;

  /** Noise reaches this in a whole window with a probability of 2e-7. */
  private static final float CERTAIN = 0.975f;

  private static final float GROWTH_TO_TELL = 4;

  final double frequencyHz;

  /** The peak value in the latest window. */
  final float[] amplitudeUv;

  private final QualityDesign design;
  private final int index;
  private final float gain;
  private final int width;
  private final float[] zeros;

  /** A row of the real parts of Σz, and one of the imaginary parts. */
  private final float[] sums;

  private final float[] power;
  private final float[] coherence;
  private int frames;

  /** The largest amplitude when it was last announced, or 0 while there is no mains. */
  private double toldUv;

  MainsMeter(QualityDesign design, int index, int channels) {
    this.design = design;
    this.index = index;
    frequencyHz = QualityDesign.MAINS_HZ.get(index);
    gain = (float) design.gain(frequencyHz);
    amplitudeUv = new float[channels];
    width = Kernels.width(channels);
    zeros = new float[width];
    sums = new float[2 * width];
    power = new float[channels];
    coherence = new float[channels];
  }

  void add(FrameMeter frame) {
    int at = 2 * index * width;
    Kernels.BEST.addWeighted(
        design.rotations.get(index),
        4 * frame.lastRowOfWindow(),
        frame.sums,
        at,
        2,
        0,
        zeros,
        sums,
        0);
    for (int c = 0; c < power.length; c++) {
      float cosine = frame.sums[at + c];
      float sine = frame.sums[at + width + c];
      power[c] += cosine * cosine + sine * sine;
    }
    frames++;
  }

  /** Gives the amplitudes of the window that ends. They are NaN if it had no frame. */
  void measure() {
    float scale = 1 / (frames * gain);
    for (int c = 0; c < power.length; c++) {
      amplitudeUv[c] = (float) Math.sqrt(sumSquared(c)) * scale;
    }
  }

  private float sumSquared(int c) {
    return sums[c] * sums[c] + sums[width + c] * sums[width + c];
  }

  /**
   * Judges that window, and starts the next.
   *
   * @param leakUv for each channel, what its other content may leak to this frequency
   */
  void judge(float[] leakUv, long sample, QualityMonitor.Listener listener) {
    if (frames >= 3) {
      updateCoherence(leakUv);
      announce(sample, listener);
    }
    Arrays.fill(sums, 0);
    Arrays.fill(power, 0);
    frames = 0;
  }

  private void updateCoherence(float[] leakUv) {
    float fullness = (frames - 1f) / (QualityDesign.FRAMES_PER_WINDOW - 1);
    float scale = 1f / (frames - 1);
    float share = fullness * fullness / MEMORY_WINDOWS;
    for (int c = 0; c < power.length; c++) {
      float latest = amplitudeUv[c] > leakUv[c] ? (sumSquared(c) / power[c] - 1) * scale : 0;
      float next = coherence[c] + share * (latest - coherence[c]);
      if (latest > CERTAIN && fullness >= 1) {
        next = Math.max(next, 2 * FOUND);
      }
      // Decay would end in subnormal numbers, which are slow.
      coherence[c] = Math.abs(next) < 1e-6f ? 0 : next;
    }
  }

  private void announce(long sample, QualityMonitor.Listener listener) {
    int having = 0;
    int strongest = -1;
    for (int c = 0; c < power.length; c++) {
      having += coherence[c] > GONE ? 1 : 0;
      if (has(c) && amplitudeUv[c] > (strongest < 0 ? 0 : amplitudeUv[strongest])) {
        strongest = c;
      }
    }
    if (strongest >= 0 && amplitudeUv[strongest] > GROWTH_TO_TELL * toldUv) {
      toldUv = amplitudeUv[strongest];
      listener.mains(sample, frequencyHz, strongest, amplitudeUv[strongest]);
    } else if (having == 0 && toldUv > 0) {
      toldUv = 0;
      listener.mainsGone(sample, frequencyHz);
    }
  }

  boolean has(int channel) {
    return coherence[channel] > FOUND;
  }

  /** The amplitude with which it was announced, or 0 while there is no mains. */
  double announcedUv() {
    return toldUv;
  }

  void save(StateWriter out) {
    out.putFloats(sums);
    out.putFloats(power);
    out.putFloats(coherence);
    out.putInt(frames);
    out.putDouble(toldUv);
  }

  void restore(StateReader in) {
    in.getFloats(sums);
    in.getFloats(power);
    in.getFloats(coherence);
    frames = in.getInt();
    toldUv = in.getDouble();
  }
}

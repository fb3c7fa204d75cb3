package dev.phaselock.dsp.phase;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.SlidingSums;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Phase settings worked out for one sampling rate. Any number of meters may share it. */
public final class PhaseDesign {
  /** Bounds the weights and the state of one recording, in floats. */
  private static final long MAX_FLOATS = 1 << 25;

  /** Where the transform is read. */
  public enum Mode {
    /** At each frequency itself. */
    EXACT,
    /** At the FFT bin nearest to each frequency, as in the paper. */
    BIN,
    /** At the strongest peaks of the spectrum. */
    PEAKS
  }

  /**
   * The settings, of which {@code peaks} counts only in that mode, and the frequencies only in the
   * others.
   */
  public record Spec(
      List<Double> frequenciesHz,
      Duration window,
      Duration hop,
      Mode mode,
      int peaks,
      boolean detrend) {
    /** How many values each lead has in a reading. */
    public int valuesPerLead() {
      return mode == Mode.PEAKS ? peaks : frequenciesHz.size();
    }
  }

  final Spec spec;
  final double rateHz;
  final FullyTraversedDft dft;
  final SlidingSums.Design sums;

  /** What each frequency's weights make of a constant. */
  final List<Complex> offsetGains = new ArrayList<>();

  /**
   * Throws {@link IllegalArgumentException} with the reason if the settings do not fit the rate.
   */
  public PhaseDesign(Spec spec, double rateHz) {
    this.spec = spec;
    this.rateHz = rateHz;
    long order = Math.round(SampleClock.seconds(spec.window()) * rateHz / 2);
    long hop = SampleClock.samples(spec.hop(), rateHz);
    if (hop < 1) {
      throw new IllegalArgumentException("the hop is shorter than a sample");
    }
    requireRoom(4 * order * spec.valuesPerLead());
    dft = new FullyTraversedDft((int) order, spec.detrend());
    List<Double> exact = spec.mode() == Mode.EXACT ? spec.frequenciesHz() : List.of();
    float[] weights = new float[2 * exact.size() * dft.length()];
    int at = 0;
    for (double frequencyHz : exact) {
      Complex gain = new Complex(0, 0);
      for (Complex weight : dft.weights(frequencyHz, rateHz)) {
        weights[at++] = (float) weight.re();
        weights[at++] = (float) weight.im();
        gain = gain.plus(weight);
      }
      offsetGains.add(spec.detrend() ? new Complex(0, 0) : gain);
    }
    sums = new SlidingSums.Design(dft.order() - 1, hop, exact.size(), weights);
    if (spec.mode() == Mode.BIN) {
      spec.frequenciesHz().forEach(this::requireInnerBin);
    }
  }

  /** How far a reading's centre lies behind its last sample. */
  public int halfWindow() {
    return sums.half();
  }

  /** Throws {@link IllegalArgumentException} if the state for so many leads would be too large. */
  public PhaseMeter meter(int leads, Consumer<PhaseReading> receiver) {
    boolean exact = spec.mode() == Mode.EXACT;
    requireRoom(exact ? sums.stateSize(leads) : (long) dft.length() * leads);
    return exact ? new ExactMeter(this, leads, receiver) : new SpectrumMeter(this, leads, receiver);
  }

  /** The frequency in bins of the FFT. */
  double bins(double frequencyHz) {
    return frequencyHz * dft.order() / rateHz;
  }

  /** The bins at 0 Hz and at half the rate are real, and so hold no phase. */
  private void requireInnerBin(double frequencyHz) {
    long bin = Math.round(bins(frequencyHz));
    if (bin == 0 || 2 * bin >= dft.order()) {
      throw new IllegalArgumentException(
          "the bin nearest to "
              + frequencyHz
              + " Hz holds no phase; lengthen the window, or use mode exact");
    }
  }

  private static void requireRoom(long floats) {
    if (floats > MAX_FLOATS) {
      throw new IllegalArgumentException(
          "the windows need more than the limit of 128 MiB; shorten the window, lengthen the hop or name fewer frequencies");
    }
  }
}

package dev.phaselock.dsp.phase;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jtransforms.fft.DoubleFFT_1D;

/** Takes each window's whole spectrum by one FFT, and reads the nearest bins or the peaks. */
final class SpectrumMeter implements PhaseMeter {
  private final PhaseDesign design;
  private final int leads;
  private final Consumer<PhaseReading> receiver;
  private final DoubleFFT_1D fft;
  private final double[] window;
  private final double[] bins;
  private final double[] power;

  /** The latest window: sample n is in row n modulo the window's length. */
  private final float[] ring;

  private int held;

  SpectrumMeter(PhaseDesign design, int leads, Consumer<PhaseReading> receiver) {
    this.design = design;
    this.leads = leads;
    this.receiver = receiver;
    fft = new DoubleFFT_1D(design.dft.order());
    window = new double[design.dft.length()];
    bins = new double[2 * design.dft.order()];
    power = new double[design.dft.order() / 2 + 2];
    ring = new float[window.length * leads];
  }

  @Override
  public void add(Samples samples) {
    for (long n = samples.firstSample(); n < samples.endSample(); n++) {
      System.arraycopy(
          samples.values(),
          samples.position(n),
          ring,
          Math.floorMod(n, window.length) * leads,
          leads);
      held = Math.min(held + 1, window.length);
      long centre = n - design.halfWindow();
      if (held == window.length && centre % design.sums.hop() == 0) {
        receiver.accept(read(centre));
      }
    }
  }

  private PhaseReading read(long centre) {
    boolean peaks = design.spec.mode() == PhaseDesign.Mode.PEAKS;
    int count = leads * design.spec.valuesPerLead();
    PhaseReading reading =
        new PhaseReading(
            centre, empty(count), empty(count), empty(count), empty(peaks ? count : 0));
    int oldest = Math.floorMod(centre - design.halfWindow(), window.length);
    for (int c = 0; c < leads; c++) {
      for (int i = 0; i < window.length; i++) {
        window[i] = ring[(oldest + i) % window.length * leads + c];
      }
      design.dft.spectrum(window, fft, bins);
      if (peaks) {
        readPeaks(reading, c * design.spec.valuesPerLead());
      } else {
        readBins(reading, c * design.spec.valuesPerLead());
      }
    }
    return reading;
  }

  private void readBins(PhaseReading reading, int at) {
    for (double frequencyHz : design.spec.frequenciesHz()) {
      int bin = (int) Math.round(design.bins(frequencyHz));
      double phaseRad = readBin(bin, design.bins(frequencyHz) - bin, reading, at);
      reading.lockedPhaseDeg()[at++] =
          SampleClock.degrees(
              phaseRad - SampleClock.phaseRad(frequencyHz, reading.centre(), design.rateHz));
    }
  }

  /**
   * A peak's frequency is only an estimate, whose error the sample index would multiply without
   * bound. So its locked phase stays empty.
   */
  private void readPeaks(PhaseReading reading, int at) {
    int order = design.dft.order();
    for (int k = 0; k < power.length && k < order; k++) {
      power[k] = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
    }
    double[] strength = new double[power.length];
    for (int k = 1; 2 * k < order; k++) {
      if (power[k] > power[k - 1] && power[k] >= power[k + 1]) {
        strength[k] = Math.sqrt(power[k]) / design.dft.gain(offsetBins(k));
      }
    }
    for (int found = 0; found < design.spec.peaks(); found++) {
      int best = 0;
      for (int k = 1; k < strength.length; k++) {
        best = strength[k] > strength[best] ? k : best;
      }
      if (best == 0) {
        return;
      }
      strength[best] = 0;
      readBin(best, offsetBins(best), reading, at + found);
      reading.peakHz()[at + found] = (float) ((best + offsetBins(best)) * design.rateHz / order);
    }
  }

  /** By eq. 24, the roots of two neighbouring moduli are as sin(π(1-δ)/N) to sin(πδ/N). */
  private double offsetBins(int peak) {
    int side = power[peak + 1] > power[peak - 1] ? 1 : -1;
    double ratio = Math.sqrt(Math.sqrt(power[peak + side] / power[peak]));
    double binRad = Math.PI / design.dft.order();
    return side * Math.atan2(ratio * Math.sin(binRad), 1 + ratio * Math.cos(binRad)) / binRad;
  }

  private double readBin(int bin, double offsetBins, PhaseReading reading, int at) {
    double modulus = Math.hypot(bins[2 * bin], bins[2 * bin + 1]);
    double phaseRad = modulus == 0 ? Double.NaN : Math.atan2(bins[2 * bin + 1], bins[2 * bin]);
    reading.phaseDeg()[at] = SampleClock.degrees(phaseRad);
    reading.amplitudeUv()[at] = (float) (modulus / design.dft.gain(offsetBins));
    return phaseRad;
  }

  private static float[] empty(int count) {
    float[] values = new float[count];
    Arrays.fill(values, Float.NaN);
    return values;
  }

  @Override
  public void endSegment() {
    held = 0;
  }

  @Override
  public void save(StateWriter out) {
    out.putInt(held);
    out.putFloats(ring);
  }

  @Override
  public void restore(StateReader in) {
    held = in.getInt();
    in.getFloats(ring);
  }
}

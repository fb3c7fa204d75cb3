package dev.phaselock.dsp.phase;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.SlidingSums;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.function.Consumer;

/** Evaluates the transform at the frequencies themselves, as running sums. */
final class ExactMeter implements PhaseMeter {
  private static final float[] NO_PEAKS = {};

  private final PhaseDesign design;
  private final int leads;
  private final Consumer<PhaseReading> receiver;
  private final SlidingSums windows;
  private final float[] phaseDeg;
  private final float[] amplitudeUv;
  private final float[] lockedPhaseDeg;

  ExactMeter(PhaseDesign design, int leads, Consumer<PhaseReading> receiver) {
    this.design = design;
    this.leads = leads;
    this.receiver = receiver;
    phaseDeg = new float[leads * design.spec.valuesPerLead()];
    amplitudeUv = new float[phaseDeg.length];
    lockedPhaseDeg = new float[phaseDeg.length];
    windows = new SlidingSums(design.sums, leads, this::read);
  }

  @Override
  public void add(Samples samples) {
    windows.add(samples);
  }

  private void read(long centre, float[] base, float[] sums) {
    int width = base.length;
    int frequencies = design.spec.valuesPerLead();
    for (int f = 0; f < frequencies; f++) {
      int row = 2 * f * width;
      if (!design.spec.detrend()) {
        Complex gain = design.offsetGains.get(f);
        for (int c = 0; c < leads; c++) {
          sums[row + c] += (float) (gain.re() * base[c]);
          sums[row + width + c] += (float) (gain.im() * base[c]);
        }
      }
      Kernels.BEST.toPolar(sums, row, width, width);
      double carrierDeg =
          Math.toDegrees(
              SampleClock.phaseRad(design.spec.frequenciesHz().get(f), centre, design.rateHz));
      for (int c = 0, i = f; c < leads; c++, i += frequencies) {
        phaseDeg[i] = sums[row + c];
        amplitudeUv[i] = sums[row + width + c];
        lockedPhaseDeg[i] = SampleClock.wrapped(phaseDeg[i] - carrierDeg);
      }
    }
    receiver.accept(new PhaseReading(centre, phaseDeg, amplitudeUv, lockedPhaseDeg, NO_PEAKS));
  }

  @Override
  public void endSegment() {
    windows.reset();
  }

  @Override
  public void save(StateWriter out) {
    windows.save(out);
  }

  @Override
  public void restore(StateReader in) {
    windows.restore(in);
  }
}

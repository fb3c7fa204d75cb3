package dev.phaselock.cli.toy;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/** The toy feature's arithmetic: the range of the values since it was last read. */
final class PeakToPeak {
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;

  void add(float value) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }

  float take() {
    float range = (float) (most - least);
    least = Double.POSITIVE_INFINITY;
    most = Double.NEGATIVE_INFINITY;
    return range;
  }

  void save(StateWriter out) {
    out.putDouble(least);
    out.putDouble(most);
  }

  void restore(StateReader in) {
    least = in.getDouble();
    most = in.getDouble();
  }
}

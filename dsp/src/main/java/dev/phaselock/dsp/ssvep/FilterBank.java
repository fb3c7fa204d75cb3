package dev.phaselock.dsp.ssvep;

import java.util.ArrayList;
import java.util.List;

/** Sub-bands that each start just below one harmonic, and share the upper edge (Chen 2015, M3). */
final class FilterBank {
  private final List<List<Biquad>> bands = new ArrayList<>();
  private final int padding;

  FilterBank(Experiment experiment, Passband passband) {
    double lowestHz = experiment.lowestHz();
    for (int order = 1; order <= experiment.tuning().harmonics(); order++) {
      if (order == 1 || order * lowestHz < passband.highHz()) {
        double cutoffHz = order * lowestHz - Math.min(2, lowestHz / 4);
        bands.add(Biquad.highPass(4, cutoffHz, passband.rateHz()));
      }
    }
    padding = Math.min(passband.fullLength() - 1, (int) (passband.rateHz() / lowestHz));
  }

  int size() {
    return bands.size();
  }

  /** Chen's weight n^-1.25 + 0.25 of the n-th band. */
  static double weight(int band) {
    return Math.pow(band + 1, -1.25) + 0.25;
  }

  /** Filters forward and backward, over a mirror image of the end in place of later samples. */
  double[][] apply(int band, double[][] signal) {
    return Signals.map(
        signal,
        row -> {
          int last = row.length - 1;
          double[] forward =
              Signals.of(
                  row.length + padding,
                  n -> n <= last ? row[n] : 2 * row[last] - row[2 * last - n]);
          Biquad.filter(bands.get(band), forward);
          double[] backward = Signals.of(forward.length, n -> forward[forward.length - 1 - n]);
          Biquad.filter(bands.get(band), backward);
          return Signals.of(row.length, n -> backward[backward.length - 1 - n]);
        });
  }
}

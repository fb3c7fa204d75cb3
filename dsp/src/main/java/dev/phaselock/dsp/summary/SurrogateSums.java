package dev.phaselock.dsp.summary;

import dev.phaselock.dsp.locking.AnalyticWindow;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.List;

/**
 * For each measure and cell, how far the true pairing's sum over windows lies above its
 * surrogates'. Batches are independent, so their excesses, variances and third cumulants add.
 */
final class SurrogateSums {
  /** Measures are rounded to floats; a spread below this is no evidence of anything. */
  private static final double LEAST_SPREAD = 1e-4;

  private static final int WINDOWS = 0;
  private static final int EXPECTED = 1;
  private static final int EXCESS = 2;
  private static final int VARIANCE = 3;
  private static final int SQUARED_VARIANCE_PER_DEGREE = 4;
  private static final int THIRD_CUMULANT = 5;
  private static final int PARTS = 6;

  private final SummaryDesign design;
  private final int size;

  /** Replaced and never changed, since a checkpoint may be reading it. */
  private double[] sums = {};

  /** One pairing's sum and number of values, for each measure and cell. */
  private record Pairing(double[] sums, int[] windows) {}

  SurrogateSums(SummaryDesign design) {
    this.design = design;
    size = design.measures() * design.cells();
  }

  void add(List<HeldWindow> batch) {
    Shifts shifts = Shifts.of(batch, design.leastShift());
    if (shifts.count() < 3) {
      return;
    }
    PlvDesign thinned = design.plv().thinned(batch.get(0).stride());
    List<AnalyticWindow> views =
        shifts.windows().stream().map(held -> AnalyticWindow.of(thinned, held.rows())).toList();
    Pairing truth = measure(shifts, views, 0, new double[3 * size]);
    double[] powers = new double[3 * size];
    double[] squaredSums = new double[size];
    int[] windows = new int[size];
    int[] surrogates = new int[size];
    for (int number = 1; number < shifts.count(); number++) {
      Pairing surrogate = measure(shifts, views, number, powers);
      for (int i = 0; i < size; i++) {
        if (surrogate.windows[i] > 0) {
          squaredSums[i] += surrogate.sums[i] * surrogate.sums[i] / surrogate.windows[i];
          windows[i] += surrogate.windows[i];
          surrogates[i]++;
        }
      }
    }
    double independentShare = shifts.independentShare();
    double[] next = sums.length == 0 ? new double[PARTS * size] : sums.clone();
    for (int i = 0; i < size; i++) {
      int degrees = surrogates[i] - 1;
      double n = truth.windows[i];
      if (degrees > 0 && n > 0) {
        double mean = powers[3 * i] / windows[i];
        double spread = Math.max(0, squaredSums[i] - mean * powers[3 * i]) / degrees;
        // The second term is the error of the surrogates' own mean.
        double variance = spread * (n + n * n / windows[i]) + Math.pow(LEAST_SPREAD * n, 2);
        double skewness =
            skewness(mean, powers[3 * i + 1] / windows[i], powers[3 * i + 2] / windows[i])
                / Math.sqrt(Math.max(1, n * independentShare));
        int at = PARTS * i;
        next[at + WINDOWS] += n;
        next[at + EXPECTED] += n * mean;
        next[at + EXCESS] += truth.sums[i] - n * mean;
        next[at + VARIANCE] += variance;
        next[at + SQUARED_VARIANCE_PER_DEGREE] += variance * variance / degrees;
        next[at + THIRD_CUMULANT] += skewness * variance * Math.sqrt(variance);
      }
    }
    sums = next;
  }

  /** Also adds each value, its square and its cube to {@code powers}. */
  private Pairing measure(Shifts shifts, List<AnalyticWindow> views, int number, double[] powers) {
    Pairing pairing = new Pairing(new double[size], new int[size]);
    for (int w = 0; w < shifts.windows().size(); w++) {
      HeldWindow own = shifts.windows().get(w);
      int other = shifts.partner(number, w);
      HeldWindow partner = shifts.windows().get(other);
      boolean[] usable = own.usable().clone();
      for (int lead = 0; lead < usable.length; lead++) {
        usable[lead] &= partner.usable()[lead];
      }
      int firstRow = shifts.firstRow(number, partner);
      AnalyticWindow second =
          firstRow == 0 && partner.rows().count() == own.rows().count()
              ? views.get(other)
              : AnalyticWindow.of(
                  design.plv().thinned(own.stride()),
                  partner.rotated(firstRow, own.rows().count()));
      float[] cells = design.cells(views.get(w).plv(second), views.get(w).measures(second), usable);
      for (int i = 0; i < size; i++) {
        double value = cells[i];
        if (!Double.isNaN(value)) {
          pairing.sums[i] += value;
          pairing.windows[i]++;
          powers[3 * i] += value;
          powers[3 * i + 1] += value * value;
          powers[3 * i + 2] += value * value * value;
        }
      }
    }
    return pairing;
  }

  private static double skewness(double mean, double meanSquare, double meanCube) {
    double variance = meanSquare - mean * mean;
    return variance < LEAST_SPREAD * LEAST_SPREAD
        ? 0
        : (meanCube - 3 * mean * variance - mean * mean * mean) / (variance * Math.sqrt(variance));
  }

  /** The surrogates' mean, or NaN. */
  double expected(int i) {
    return sums.length == 0 ? Double.NaN : sums[PARTS * i + EXPECTED] / sums[PARTS * i + WINDOWS];
  }

  /** NaN with too few surrogates. The degrees of freedom are Welch and Satterthwaite's. */
  double p(int i) {
    int at = PARTS * i;
    if (sums.length == 0 || sums[at + WINDOWS] == 0) {
      return Double.NaN;
    }
    double variance = sums[at + VARIANCE];
    return Significance.upperTail(
        sums[at + EXCESS] / Math.sqrt(variance),
        variance * variance / sums[at + SQUARED_VARIANCE_PER_DEGREE],
        sums[at + THIRD_CUMULANT] / (variance * Math.sqrt(variance)));
  }

  void save(StateWriter out) {
    out.putDoubles(sums);
  }

  void restore(StateReader in) {
    sums = in.getDoubles();
  }
}

package dev.phaselock.cli.report;

import dev.phaselock.cli.plots.Row;
import dev.phaselock.dsp.locking.TrialPhases;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.output.Cells;
import java.util.List;
import java.util.Map;

/**
 * How the rows of an {@code epochs} table turn back into sums over trials, and those into a row.
 */
enum Pooling {
  PHASE {
    @Override
    List<String> leadColumns() {
      return List.of("channel");
    }

    @Override
    List<String> valueColumns() {
      return List.of("itpc", "phase_deg", "amplitude_uv", "chance_itpc", "left_out");
    }

    @Override
    double[] sums(Row row, double trials, int sign) {
      double length = trials * value(row, "itpc");
      double angleRad = Math.toRadians(value(row, "phase_deg"));
      return new double[] {
        length * Math.cos(angleRad),
        length * Math.sin(angleRad),
        trials * value(row, "amplitude_uv")
      };
    }

    @Override
    int sumCount() {
      return 3;
    }

    @Override
    void write(double[] sums, long trials, long leftOut, Cells cells) {
      writeMean(sums, trials, cells);
      cells.value((float) (sums[2] / (double) trials));
      cells.value(chance(trials));
      cells.integer(leftOut);
    }
  },

  PLV {
    @Override
    List<String> leadColumns() {
      return List.of("channel_a", "channel_b");
    }

    @Override
    List<String> valueColumns() {
      return List.of(
          "plv",
          "phase_diff_deg",
          "chance_plv",
          "ppc",
          "wpli_debiased",
          "left_out",
          "im_sum",
          "im_abs_sum",
          "im_square_sum");
    }

    @Override
    double[] sums(Row row, double trials, int sign) {
      double length = trials * value(row, "plv");
      double angleRad = sign * Math.toRadians(value(row, "phase_diff_deg"));
      return new double[] {
        length * Math.cos(angleRad),
        length * Math.sin(angleRad),
        sign * value(row, "im_sum"),
        value(row, "im_abs_sum"),
        value(row, "im_square_sum")
      };
    }

    @Override
    int sumCount() {
      return 5;
    }

    @Override
    void write(double[] sums, long trials, long leftOut, Cells cells) {
      double n = trials < 2 ? Double.NaN : (double) trials;
      double length = writeMean(sums, trials, cells);
      cells.value(chance(trials));
      cells.value((float) ((n * length * length - 1) / (n - 1)));
      // Vinck 2011: the products of different trials' terms. Their weight is rounding alone below
      // this.
      double weight = sums[3] * sums[3] - sums[4];
      double debiased = weight <= 1e-6 * sums[4] ? 0 : (sums[2] * sums[2] - sums[4]) / weight;
      cells.value(trials < 2 ? Float.NaN : (float) Math.max(-1, Math.min(1, debiased)));
      cells.integer(leftOut);
      for (int i = 2; i < sumCount(); i++) {
        cells.value(trials == 0 ? Float.NaN : (float) sums[i]);
      }
    }
  };

  static final Map<String, Pooling> BY_RESULT = Map.of("epoch-phase", PHASE, "epoch-plv", PLV);

  abstract List<String> leadColumns();

  /** Those after {@code trials}. */
  abstract List<String> valueColumns();

  /** The sums behind a row with trials. The sign is -1 if its pair is the other way round. */
  abstract double[] sums(Row row, double trials, int sign);

  abstract int sumCount();

  abstract void write(double[] sums, long trials, long leftOut, Cells cells);

  /** Every format gives the same float. */
  private static double value(Row row, String column) {
    return (float) row.number(column);
  }

  /** Writes the length and the angle of the mean unit phasor, and returns the length. */
  private static double writeMean(double[] sums, long trials, Cells cells) {
    double length = Math.min(1, Math.hypot(sums[0], sums[1]) / (double) trials);
    cells.value((float) length);
    cells.value(trials == 0 ? Float.NaN : SampleClock.degrees(Math.atan2(sums[1], sums[0])));
    return length;
  }

  private static float chance(long trials) {
    return trials == 0 ? Float.NaN : (float) TrialPhases.chance(trials);
  }
}

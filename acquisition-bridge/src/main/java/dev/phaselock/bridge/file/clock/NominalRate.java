package dev.phaselock.bridge.file.clock;

import dev.phaselock.bridge.file.Input;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds the rate that a device was set to from its first time stamps, or from its interval. */
public final class NominalRate {
  private static final List<Integer> USUAL_HZ =
      List.of(
          100, 125, 128, 160, 200, 220, 250, 256, 300, 400, 500, 512, 600, 1000, 1024, 1200, 1600,
          2000, 2048, 2400, 2500, 4000, 4096, 4800, 5000, 8000, 8192, 10_000, 16_000, 16_384);

  /** The ADS1299's own oscillator may be off by this much. */
  private static final double OSCILLATOR_ERROR = 0.005;

  private static final double CRYSTAL_ERROR = 2e-4;
  private static final int LONGEST_LAG = 1024;

  private NominalRate() {}

  /** The typical step between stamps, whatever their bursts and gaps. There must be two. */
  public static double step(double[] stamps) {
    int lag = Math.max(1, Math.min(LONGEST_LAG, stamps.length / 5));
    double[] steps = new double[stamps.length - lag];
    Arrays.setAll(steps, i -> (stamps[i + lag] - stamps[i]) / lag);
    return Stamps.median(steps);
  }

  /** A usual rate if the stamps allow it, else the roundest number that they allow. */
  public static double of(Input input, double[] seconds) {
    ClockFit fit = new ClockFit(input, 1 / step(seconds), 0);
    Arrays.stream(seconds).forEach(stamp -> fit.add(stamp - seconds[0], 0));
    double hz = fit.fittedHz();
    double doubt = 4 * fit.scatterSeconds() * hz / seconds.length;
    // Stamps that scatter by more than their rounding were measured, not computed from the rate.
    boolean measured = fit.scatterSeconds() > 0.0005;
    double usual =
        USUAL_HZ.stream()
            .min(Comparator.comparingDouble(each -> Math.abs(each - hz)))
            .orElseThrow();
    if (Math.abs(usual / hz - 1) <= doubt + (measured ? OSCILLATOR_ERROR : CRYSTAL_ERROR)) {
      return usual;
    }
    for (int digits = 1; ; digits++) {
      double rounded = new BigDecimal(hz, new MathContext(digits)).doubleValue();
      if (!(Math.abs(rounded / hz - 1) > doubt + 1e-7)) {
        return rounded;
      }
    }
  }

  /** An interval such as 1666.67 µs was rounded from a whole rate. */
  public static double ofIntervalUs(double intervalUs) {
    double rateHz = 1e6 / intervalUs;
    return Math.abs(rateHz - Math.rint(rateHz)) < 5e-6 * rateHz ? Math.rint(rateHz) : rateHz;
  }
}

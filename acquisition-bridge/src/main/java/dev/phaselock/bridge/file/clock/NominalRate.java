package dev.phaselock.bridge.file.clock;

import dev.phaselock.bridge.file.Input;
import dev.phaselock.bridge.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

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

  private static final int LEAST_BURSTS = 4;

  /** Stretches whose rates differ by more have lost samples unseen. */
  private static final double WIDEST_SPREAD = 0.02;

  /** Losses also give unusual rates, so one is believed only from very even stamps. */
  private static final double UNUSUAL_DOUBT = 0.001;

  private NominalRate() {}

  /** The typical step between stamps, whatever their bursts and gaps. There must be two. */
  public static double step(double[] stamps) {
    return Stamps.median(steps(stamps, anchors(stamps)));
  }

  /**
   * A usual rate if the stamps allow it, else the roundest number that they allow. It throws if
   * they allow several.
   */
  public static double of(Input input, double[] seconds) {
    int[] anchors = anchors(seconds);
    double[] steps = steps(seconds, anchors);
    double step = Stamps.median(steps);
    double spread =
        Stamps.median(Arrays.stream(steps).map(each -> Math.abs(each / step - 1)).toArray());
    ClockFit fit = new ClockFit(input, 1 / step, 0);
    Arrays.stream(seconds).forEach(stamp -> fit.add(stamp - seconds[0], 0));
    boolean bursts = anchors.length < seconds.length;
    double hz = bursts ? 1 / step : fit.fittedHz();
    // Stamps that scatter by more than their rounding were measured, not computed from the rate.
    boolean measured = fit.scatterSeconds() > 0.0005;
    double doubt = 4 * fit.scatterSeconds() * hz / seconds.length;
    doubt = bursts && steps.length >= LEAST_BURSTS ? Math.min(doubt, spread) : doubt;
    double slack = doubt + (measured ? OSCILLATOR_ERROR : CRYSTAL_ERROR);
    List<Integer> usual =
        USUAL_HZ.stream()
            .filter(each -> Math.abs(each / hz - 1) <= slack)
            .sorted(Comparator.comparingDouble(each -> Math.abs(each - hz)))
            .toList();
    if (measured
        && (usual.size() > 1
            || spread > WIDEST_SPREAD
            || (usual.isEmpty() && Math.max(doubt, spread) > UNUSUAL_DOUBT))) {
      throw input.error(
          "it states no sampling rate, and its time stamps (about %s Hz) are too uneven or too few to tell; give it with --rate"
              .formatted(Numbers.plain(hz, 3)));
    }
    return usual.isEmpty() ? roundest(hz, doubt) : usual.get(0);
  }

  private static double roundest(double hz, double doubt) {
    for (int digits = 1; ; digits++) {
      double rounded = new BigDecimal(hz, new MathContext(digits)).doubleValue();
      if (!(Math.abs(rounded / hz - 1) > doubt + 1e-7)) {
        return rounded;
      }
    }
  }

  /** The stamps to measure by. Of samples that arrive together, the last has waited least. */
  private static int[] anchors(double[] stamps) {
    int[] all = IntStream.range(0, stamps.length).toArray();
    double rough = Stamps.median(steps(stamps, all));
    int[] lasts =
        IntStream.range(0, stamps.length - 1)
            .filter(i -> stamps[i + 1] - stamps[i] > 2 * rough)
            .toArray();
    boolean bursts =
        lasts.length >= 2
            && IntStream.range(1, stamps.length)
                    .filter(i -> stamps[i] - stamps[i - 1] < rough / 4)
                    .count()
                > 0.75 * stamps.length;
    return bursts ? lasts : all;
  }

  private static double[] steps(double[] stamps, int[] anchors) {
    int lag =
        Math.max(1, Math.min(LONGEST_LAG, stamps.length / 5) * anchors.length / stamps.length);
    double[] steps = new double[anchors.length - lag];
    Arrays.setAll(
        steps,
        i -> (stamps[anchors[i + lag]] - stamps[anchors[i]]) / (anchors[i + lag] - anchors[i]));
    return steps;
  }

  /** An interval such as 1666.67 µs was rounded from a whole rate. */
  public static double ofIntervalUs(double intervalUs) {
    double rateHz = 1e6 / intervalUs;
    return Math.abs(rateHz - Math.rint(rateHz)) < 5e-6 * rateHz ? Math.rint(rateHz) : rateHz;
  }
}

package dev.phaselock.jobs.quality;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/**
 * Faults in microvolts, as functions of the time in seconds. Noises must be asked in time order.
 */
final class Faults {
  /** The ways in which an electrode is loose. */
  enum Loose {
    HISS,
    WANDER,
    SWAY,
    BURSTS,
    POPS,
    HUM
  }

  private Faults() {}

  static DoubleUnaryOperator during(double fromS, double toS, DoubleUnaryOperator fault) {
    return t -> t >= fromS && t < toS ? fault.applyAsDouble(t) : 0;
  }

  static DoubleUnaryOperator tone(double frequencyHz, double peakUv) {
    return t -> peakUv * Math.sin(2 * Math.PI * frequencyHz * t);
  }

  static DoubleUnaryOperator hiss(Random random, double rmsUv) {
    return t -> rmsUv * random.nextGaussian();
  }

  /** A jump that decays with this time constant. */
  static DoubleUnaryOperator pop(double atS, double peakUv, double decayS) {
    return t -> t >= atS ? peakUv * Math.exp((atS - t) / decayS) : 0;
  }

  /** A raised cosine. */
  static DoubleUnaryOperator blink(double peakS, double peakUv, double lengthS) {
    return during(
        peakS - lengthS / 2,
        peakS + lengthS / 2,
        t -> peakUv * (1 + Math.cos(2 * Math.PI * (t - peakS) / lengthS)) / 2);
  }

  static DoubleUnaryOperator sum(List<DoubleUnaryOperator> faults) {
    return t -> {
      double sum = 0;
      for (DoubleUnaryOperator fault : faults) {
        sum += fault.applyAsDouble(t);
      }
      return sum;
    };
  }

  /** A loose electrode of about this RMS, from this time on. */
  static DoubleUnaryOperator loose(
      Loose kind, double rmsUv, double fromS, double rateHz, Random random) {
    double keep = Math.exp(-2 * Math.PI / rateHz);
    double[] level = {0};
    DoubleUnaryOperator fault =
        switch (kind) {
          case HISS -> hiss(random, rmsUv);
          // Noise that falls as 1/f² above 1 Hz.
          case WANDER ->
              t ->
                  level[0] =
                      keep * level[0] + rmsUv * Math.sqrt(1 - keep * keep) * random.nextGaussian();
          case SWAY -> sum(List.of(tone(1 + random.nextDouble(), rmsUv), tone(2.7, rmsUv)));
          case BURSTS -> t -> (t - fromS) % 1 < 0.5 ? 1.4 * rmsUv * random.nextGaussian() : 0;
          // Three jumps a second at random times, which decay in 160 ms.
          case POPS ->
              t ->
                  level[0] =
                      keep * level[0]
                          + (random.nextDouble() < 3 / rateHz
                              ? 2 * rmsUv * random.nextGaussian()
                              : 0);
          case HUM -> tone(50.02, 1.4 * rmsUv);
        };
    return during(fromS, Double.MAX_VALUE, fault);
  }
}

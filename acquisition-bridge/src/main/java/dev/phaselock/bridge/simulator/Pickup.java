package dev.phaselock.bridge.simulator;

import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** How one channel, counted from 0, sees an oscillation: amplitude · cos(its phase + phase). */
public record Pickup(int channel, double amplitudeUv, double phaseRad) {
  /** The same amplitude and phase on every channel. */
  public static List<Pickup> everywhere(int channels, double amplitudeUv, double phaseRad) {
    return IntStream.range(0, channels)
        .mapToObj(channel -> new Pickup(channel, amplitudeUv, phaseRad))
        .toList();
  }

  /** Adds an oscillation, given as the cycles that it has completed at each sample. */
  static void addTo(
      double[][] channelsUv, long firstSample, List<Pickup> pickups, LongToDoubleFunction cycles) {
    int count = channelsUv[0].length;
    double[] cos = new double[count];
    double[] sin = new double[count];
    for (int n = 0; n < count; n++) {
      double turns = cycles.applyAsDouble(firstSample + n);
      double phaseRad = 2 * Math.PI * (turns - Math.rint(turns));
      cos[n] = Math.cos(phaseRad);
      sin[n] = Math.sin(phaseRad);
    }
    for (Pickup pickup : pickups) {
      double[] values = channelsUv[pickup.channel];
      double inPhase = pickup.amplitudeUv * Math.cos(pickup.phaseRad);
      double quadrature = pickup.amplitudeUv * Math.sin(pickup.phaseRad);
      for (int n = 0; n < count; n++) {
        values[n] += inPhase * cos[n] - quadrature * sin[n];
      }
    }
  }
}

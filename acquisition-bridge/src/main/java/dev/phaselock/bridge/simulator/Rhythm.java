package dev.phaselock.bridge.simulator;

import java.util.List;

/**
 * An oscillation whose frequency wanders within {@code centerHz ± wanderHz}. It is defined on wall
 * time, so subjects with any rates, starts and clock errors share it if they share these and the
 * seed. The difference of two pickups' phases is their true phase difference.
 *
 * <p>With a {@code plv} below 1 the phase also swings to and fro, {@code swingHz} times a second.
 * Over whole swings, that is its PLV with the rhythm that does not swing.
 */
public record Rhythm(
    long seed, double centerHz, double wanderHz, double plv, double swingHz, List<Pickup> pickups)
    implements Component {
  private static final double FIRST_ZERO_OF_J0 = 2.404825557695773;

  // Knots lie within a cycle of each other, and a smoothstep's steepest slope is 3/2.
  private static final double KNOTS_PER_CYCLE_OF_WANDER = 2.0 / 3;

  /** A rhythm that does not swing. */
  public static Rhythm of(long seed, double centerHz, double wanderHz, List<Pickup> pickups) {
    return new Rhythm(seed, centerHz, wanderHz, 1, 0, pickups);
  }

  /** The same rhythm on other channels or in another subject, locked to this one with a PLV. */
  public Rhythm coupled(double plv, double swingHz, List<Pickup> others) {
    return new Rhythm(seed, centerHz, wanderHz, plv, swingHz, others);
  }

  /** How far from the center a band must pass to show it. */
  public double reachHz() {
    return wanderHz + (plv < 1 ? 2 * swingHz : 0);
  }

  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
    double depthCycles = swingDepthRad() / (2 * Math.PI);
    Pickup.addTo(
        channelsUv, firstSample, pickups, sample -> cycles(timebase.wallS(sample), depthCycles));
  }

  private double cycles(double wallS, double depthCycles) {
    double position = wallS * wanderHz * KNOTS_PER_CYCLE_OF_WANDER;
    long knot = (long) Math.floor(position);
    double along = position - (double) knot;
    double from = Noise.uniform(seed, knot);
    double to = Noise.uniform(seed, knot + 1);
    double wander = (from + (to - from) * along * along * (3 - 2 * along)) / 2;
    double swings = wallS * swingHz;
    double swing = plv == 1 ? 0 : Math.sin(2 * Math.PI * (swings - Math.rint(swings)));
    return centerHz * wallS + wander + depthCycles * swing;
  }

  /** The mean of exp(i·depth·sin θ) is J0(depth), which falls from 1 to its first zero. */
  public double swingDepthRad() {
    double low = 0;
    double high = FIRST_ZERO_OF_J0;
    while (plv < 1 && high - low > 1e-9) {
      double middle = (low + high) / 2;
      if (besselJ0(middle) > plv) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static double besselJ0(double x) {
    double term = 1;
    double sum = 1;
    for (int k = 1; k <= 10; k++) {
      term *= -x * x / (4 * k * k);
      sum += term;
    }
    return sum;
  }
}

package dev.phaselock.bridge.simulator;

/** Each electrode's constant offset, within {@code ± maxUv}. */
public record Offsets(long seed, double maxUv) implements Component {
  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
    for (int channel = 0; channel < channelsUv.length; channel++) {
      double offsetUv = maxUv * Noise.uniform(seed, channel);
      double[] values = channelsUv[channel];
      for (int n = 0; n < values.length; n++) {
        values[n] += offsetUv;
      }
    }
  }
}

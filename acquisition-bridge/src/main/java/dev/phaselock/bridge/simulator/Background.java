package dev.phaselock.bridge.simulator;

/**
 * 1/f noise from about 0.1 Hz up, independent on each channel. It sums one layer of equal variance
 * per octave, each drawn at half the rate of the one before and interpolated linearly.
 */
public record Background(long seed, double rmsUv) implements Component {
  private static final double SLOWEST_LAYER_HZ = 0.25;

  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
    int top = Math.max(0, Math.getExponent(timebase.rateHz() / SLOWEST_LAYER_HZ));
    // A uniform draw has variance 1/3. Interpolating layer k keeps (2 + 4^-k) / 3 of that.
    double variance = (2.0 * (top + 1) + 4.0 / 3) / 9;
    double scaleUv = rmsUv / Math.sqrt(variance);
    int count = channelsUv[0].length;
    double[][] scratch = new double[2][count + 3];
    for (int channel = 0; channel < channelsUv.length; channel++) {
      double[] sum = layers(Noise.split(seed, channel), top, firstSample, count, scratch);
      double[] values = channelsUv[channel];
      for (int n = 0; n < count; n++) {
        values[n] += scaleUv * sum[n];
      }
    }
  }

  /** Works from the slowest layer down, so each sample costs two draws. */
  private static double[] layers(long seed, int top, long first, int count, double[][] scratch) {
    for (int layer = top; layer >= 0; layer--) {
      double[] coarse = scratch[(layer + 1) & 1];
      double[] fine = scratch[layer & 1];
      long layerSeed = Noise.split(seed, layer);
      long from = first >> layer;
      int points = (int) (((first + count - 1) >> layer) - from) + 2;
      int odd = (int) (from & 1);
      for (int i = 0; i < points; i++) {
        double slower =
            layer == top ? 0 : (coarse[(i + odd) >> 1] + coarse[(i + odd + 1) >> 1]) / 2;
        fine[i] = slower + Noise.uniform(layerSeed, from + i);
      }
    }
    return scratch[0];
  }
}

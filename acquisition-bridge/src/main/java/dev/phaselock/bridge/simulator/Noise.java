package dev.phaselock.bridge.simulator;

/** Random numbers that are looked up by index. */
public final class Noise {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  private Noise() {}

  /** An independent seed for each index: that output of SplitMix64 (Steele 2014). */
  public static long split(long seed, long index) {
    long z = seed + (index + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Uniform in [-1, 1). */
  public static double uniform(long seed, long index) {
    return (double) (split(seed, index) >> 11) * 0x1p-52;
  }
}

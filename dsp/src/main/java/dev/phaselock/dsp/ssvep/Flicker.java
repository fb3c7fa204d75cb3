package dev.phaselock.dsp.ssvep;

/** A light that varies as cos(2π·frequency·t + phase), with t counted from the trial's marker. */
public record Flicker(double frequencyHz, double phaseRad) {
  /** Decides a frame that falls on an edge, which rounding would otherwise do at random. */
  private static final double EDGE_TURNS = 1e-9;

  /** The cosine's argument at a time. */
  public double phaseRadAt(double timeS) {
    return 2 * Math.PI * frequencyHz * timeS + phaseRad;
  }

  /** Whether a square wave that reaches this phase is lit: from -90° up to, but not at, 90°. */
  public static boolean isLit(double phaseRad) {
    double turns = phaseRad / (2 * Math.PI) + 0.25 + EDGE_TURNS;
    return turns - Math.floor(turns) < 0.5;
  }

  Flicker harmonic(int order) {
    return new Flicker(order * frequencyHz, order * phaseRad);
  }
}

package dev.phaselock.dsp.locking;

import java.util.Map;
import java.util.function.Supplier;

/**
 * One window, with a value for each pair, which is NaN where a lead lacks any of its values.
 *
 * @param settled one flag for each lead
 * @param rows copies the window's rows, but only during the call that hands this reading over
 */
public record PlvReading(
    long startSample,
    long length,
    float[] plv,
    float[] phaseDiffDeg,
    float[] chancePlv,
    Map<Measure, float[]> measures,
    boolean[] settled,
    Supplier<PhasorRows> rows) {

  /** A reading without its rows. */
  public PlvReading(
      long startSample,
      long length,
      float[] plv,
      float[] phaseDiffDeg,
      float[] chancePlv,
      Map<Measure, float[]> measures,
      boolean[] settled) {
    this(
        startSample,
        length,
        plv,
        phaseDiffDeg,
        chancePlv,
        measures,
        settled,
        () -> new PhasorRows(startSample, 0, new float[0], new float[0], new boolean[0]));
  }

  /** Empty if the measure was not asked for. */
  public float[] measure(Measure measure) {
    return measures.getOrDefault(measure, new float[0]);
  }
}

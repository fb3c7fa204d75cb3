package dev.phaselock.dsp.locking;

import java.util.Map;

/**
 * One window, with a value for each pair, which is NaN where a lead lacks any of its values.
 *
 * @param settled one flag for each lead
 */
public record PlvReading(
    long startSample,
    long length,
    float[] plv,
    float[] phaseDiffDeg,
    float[] chancePlv,
    Map<Measure, float[]> measures,
    boolean[] settled) {

  /** Empty if the measure was not asked for. */
  public float[] measure(Measure measure) {
    return measures.getOrDefault(measure, new float[0]);
  }
}

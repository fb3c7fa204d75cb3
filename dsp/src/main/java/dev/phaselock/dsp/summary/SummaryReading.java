package dev.phaselock.dsp.summary;

import java.util.List;

/**
 * One label's summary, with a value for each cell of its {@link SummaryDesign}.
 *
 * @param firstSample where the first of its windows starts
 * @param statistics the PLV's, and then each further measure's
 */
public record SummaryReading(
    String label, long firstSample, long[] windows, List<Statistic> statistics) {

  /** NaN where there is no value. Pairs of leads and of regions are two families for q. */
  public record Statistic(float[] mean, float[] surrogate, float[] p, float[] q) {}
}

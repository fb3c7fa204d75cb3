package dev.phaselock.dsp.locking;

import dev.phaselock.dsp.analytic.AnalyticRows;

/** Consecutive rows of analytic signals, lent, and laid out as in {@link AnalyticRows}. */
public record PhasorRows(
    long firstSample, int count, float[] phasors, float[] amplitudeUv, boolean[] settled) {

  public static PhasorRows of(AnalyticRows rows) {
    return new PhasorRows(
        rows.firstSample(), rows.count(), rows.phasors(), rows.amplitudeUv(), rows.settled());
  }
}

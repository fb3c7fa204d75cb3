package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.SampleClock;

/**
 * A run of one band's analytic signal, at every step-th sample. The arrays are only lent. Lead c of
 * row n is at {@code n * width() + c}, and is NaN where the lead has no value.
 *
 * @param segmentStart the first sample of the segment
 * @param coveredUntil every row of the segment before this sample has now been given, and every
 *     sample before it exists
 * @param phasors the direction of the ensemble's mean, less the band's carrier: for each row the
 *     cosines, then the sines, each {@code width()} wide
 * @param amplitudeUv the mean of the members' envelopes
 * @param frequencyHz the mean of the members' instantaneous frequencies, or empty if not asked for
 */
public record AnalyticRows(
    AnalyticDesign design,
    long segmentStart,
    long firstSample,
    long coveredUntil,
    int count,
    int leads,
    float[] phasors,
    float[] amplitudeUv,
    float[] reliability,
    float[] frequencyHz,
    boolean[] settled) {

  public int width() {
    return Kernels.width(leads);
  }

  public long sample(int row) {
    return firstSample + (long) row * design.step();
  }

  /** The phase with its carrier for the rows in [from, to), without padding. */
  public float[] phaseDeg(int from, int to) {
    int width = width();
    float[] phaseDeg = new float[(to - from) * leads];
    float[] row = new float[2 * width];
    for (int n = from; n < to; n++) {
      System.arraycopy(phasors, 2 * n * width, row, 0, 2 * width);
      Kernels.BEST.toPolar(row, 0, width, width);
      double carrierDeg =
          Math.toDegrees(
              SampleClock.phaseRad(design.band().centerHz(), sample(n), design.rateHz()));
      for (int c = 0; c < leads; c++) {
        phaseDeg[(n - from) * leads + c] = SampleClock.wrapped(row[c] + carrierDeg);
      }
    }
    return phaseDeg;
  }

  /** The rows in [from, to) of one of these arrays, without padding. */
  public float[] unpadded(float[] values, int from, int to) {
    float[] unpadded = new float[(to - from) * leads];
    for (int n = from; n < to; n++) {
      System.arraycopy(values, n * width(), unpadded, (n - from) * leads, leads);
    }
    return unpadded;
  }
}

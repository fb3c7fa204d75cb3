package dev.phaselock.dsp.causal;

/**
 * A lead's analytic signal at one horizon. The numbers are NaN while the lead has no value.
 *
 * @param phaseRad 0 at a peak
 * @param errorRad the half-width of a 90% interval
 * @param settled whether it is calibrated, and clear of artefacts and of a segment's start
 * @param rhythm whether the spectrum has a peak in the band, and the amplitude exceeds the
 *     background's
 */
public record Estimate(
    double phaseRad, double amplitudeUv, double errorRad, boolean settled, boolean rhythm) {
  static final Estimate NONE = new Estimate(Double.NaN, Double.NaN, Double.NaN, false, false);
}

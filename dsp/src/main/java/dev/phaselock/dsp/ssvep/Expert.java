package dev.phaselock.dsp.ssvep;

/**
 * One source of evidence about the target. Calibration learns its weight.
 *
 * @param usualWeight what it gets if no trial can be held out, or NaN if its scale is unknown
 * @param weightDeviation how far the weight commonly lies from that
 */
record Expert(Scorer scorer, double usualWeight, double weightDeviation) {
  static Expert ofUnknownScale(Scorer scorer) {
    return new Expert(scorer, Double.NaN, Double.NaN);
  }
}

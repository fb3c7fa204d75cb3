package dev.phaselock.dsp.quality;

/** The costlier looks at the measured frame, which are taken only where a measure is high. */
final class FrameShapes {
  static final int MIN_CLIPPED_ROWS = 4;

  /** A smooth peak between two steps of a converter stands still too, but is entered gently. */
  private static final float MIN_CLIPPING_EDGE_UV = 2.5f;

  private static final float TONAL_SHARE = 0.6f;

  private final QualityDesign design;
  private final FrameMeter frame;
  private final float[] steps;

  FrameShapes(QualityDesign design, FrameMeter frame) {
    this.design = design;
    this.frame = frame;
    steps = new float[design.frameRows];
  }

  /**
   * What is left of {@link FrameMeter#fast} without the two strongest tones, such as alpha or a
   * response to flicker. For any two tones and any lag L, d[n−2L] + d[n+2L] = a·(d[n−L] + d[n+L]) +
   * b·d[n] holds exactly. Over 20 ms, muscle and noise cannot be predicted so.
   */
  float broadband(int channel) {
    for (int n = 1; n < steps.length; n++) {
      steps[n] = frame.step(n, channel);
    }
    int lag = design.predictionLag;
    double outerSquared = 0;
    double outerInner = 0;
    double outerMiddle = 0;
    double innerSquared = 0;
    double innerMiddle = 0;
    double middleSquared = 0;
    for (int n = 1 + 2 * lag; n < steps.length - 2 * lag; n++) {
      double outer = steps[n - 2 * lag] + steps[n + 2 * lag];
      double inner = steps[n - lag] + steps[n + lag];
      double middle = steps[n];
      outerSquared += outer * outer;
      outerInner += outer * inner;
      outerMiddle += outer * middle;
      innerSquared += inner * inner;
      innerMiddle += inner * middle;
      middleSquared += middle * middle;
    }
    // One tone alone leaves the equations singular.
    double ridge = 1e-6 * (innerSquared + middleSquared) + Double.MIN_NORMAL;
    innerSquared += ridge;
    middleSquared += ridge;
    double determinant = innerSquared * middleSquared - innerMiddle * innerMiddle;
    double a = (outerInner * middleSquared - outerMiddle * innerMiddle) / determinant;
    double b = (outerMiddle * innerSquared - outerInner * innerMiddle) / determinant;
    double left = Math.max(0, outerSquared - a * outerInner - b * outerMiddle);
    int freedom = steps.length - 1 - 4 * lag - 2;
    // Noise passes with the power gain 2 + 2a² + b², and tones need no more than |a|, |b| of 4 and
    // 6.
    double rest = Math.sqrt(left / freedom / Math.min(70, 2 + 2 * a * a + b * b) / 2);
    // So few rows estimate the rest roughly. Where tones explain little, the whole is the better
    // guess.
    return rest < TONAL_SHARE * frame.fast[channel] ? (float) rest : frame.fast[channel];
  }

  /** Whether the channel stands still throughout, or at its highest or lowest value. */
  boolean isClipped(int channel) {
    float repeats = frame.repeats(channel);
    if (repeats < MIN_CLIPPED_ROWS) {
      return false;
    }
    float lowest = frame.value(0, channel);
    float highest = lowest;
    for (int n = 1; n < design.frameRows; n++) {
      lowest = Math.min(lowest, frame.value(n, channel));
      highest = Math.max(highest, frame.value(n, channel));
    }
    int clipped = 0;
    int run = 0;
    int longest = 0;
    float edge = 0;
    for (int n = 1; n < design.frameRows; n++) {
      float before = frame.value(n - 1, channel);
      float value = frame.value(n, channel);
      boolean extreme = value == lowest || value == highest;
      run = extreme && value == before ? run + 1 : 0;
      clipped += Math.min(1, run);
      longest = Math.max(longest, run);
      if (extreme || before == lowest || before == highest) {
        edge = Math.max(edge, Math.abs(value - before));
      }
    }
    // A coarse converter, or a rate raised by repeating samples, repeats values at every level.
    return lowest == highest
        || (clipped >= MIN_CLIPPED_ROWS
            && longest >= 2
            && 3 * clipped >= 2 * repeats
            && edge >= MIN_CLIPPING_EDGE_UV);
  }
}

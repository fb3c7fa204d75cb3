package dev.phaselock.dsp.ssvep;

/**
 * The choices that single methods offer.
 *
 * @param harmonics how many multiples of a flicker are read, and how many bands a filter bank has
 * @param equalSpacing whether projection spaces its reference phases as the stimuli are
 * @param refreshHz the display's frame rate, whose beats with the flicker {@code auto} looks for
 * @param feedback of the comb
 */
public record Tuning(
    int harmonics, Spatial spatial, boolean equalSpacing, double refreshHz, double feedback) {
  public static final Tuning DEFAULT = new Tuning(3, Spatial.LEARNED, false, 60, 0.98);

  /** How projection combines the leads. */
  public enum Spatial {
    LEARNED,
    BIPOLAR
  }
}

package dev.phaselock.dsp.analytic;

import java.util.ArrayList;
import java.util.List;

/**
 * Which mains to remove. Each goes with its harmonics below half the rate.
 *
 * @param aliases up to which harmonic those above half the rate are removed where they fold to, or
 *     {@link #USUAL_ALIASES}
 */
public record Notch(List<Double> mainsHz, int aliases) {
  /**
   * The second and the third harmonic, which are the strongest, unless they fold onto the alpha
   * rhythm or below. An amplifier weakens them before it samples, so a notch there would cost more
   * EEG than it removes mains.
   */
  public static final int USUAL_ALIASES = 0;

  public static final Notch NONE = new Notch(List.of(), USUAL_ALIASES);

  private static final int HIGHEST_USUAL_ALIAS = 3;
  private static final double LOWEST_USUAL_ALIAS_HZ = 15;

  /** One harmonic, and the frequency at which it appears in the samples. */
  public record Line(double mainsHz, int harmonic, double frequencyHz) {
    /** Whether it lies above half the rate, and has folded. */
    public boolean isAlias() {
      return frequencyHz != harmonic * mainsHz;
    }
  }

  /** What is removed at this rate. */
  public List<Line> lines(double rateHz) {
    List<Line> lines = new ArrayList<>();
    int highestAlias = aliases == USUAL_ALIASES ? HIGHEST_USUAL_ALIAS : aliases;
    for (double hertz : mainsHz) {
      for (int k = 1; k <= highestAlias || k * hertz <= rateHz / 2; k++) {
        Line line = new Line(hertz, k, Math.abs(Math.IEEEremainder(k * hertz, rateHz)));
        boolean spared =
            aliases == USUAL_ALIASES
                && k > 1
                && line.isAlias()
                && line.frequencyHz() < LOWEST_USUAL_ALIAS_HZ;
        if (!spared) {
          lines.add(line);
        }
      }
    }
    return lines;
  }
}

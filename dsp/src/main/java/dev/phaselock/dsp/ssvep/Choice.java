package dev.phaselock.dsp.ssvep;

/**
 * A decision.
 *
 * @param target the index of the target with the highest score, or {@link Trial#NO_TARGET}
 * @param margin its lead over the next best
 * @param probability that the decision is right, or NaN if that is unknown
 * @param windowS how much signal after the latency it has used, or NaN if that is not stated
 */
public record Choice(int target, double score, double margin, double probability, double windowS) {
  public Choice(int target, double score, double margin) {
    this(target, score, margin, Double.NaN, Double.NaN);
  }

  /** The first of the highest scores. Without a rival, the margin is 0. */
  public static Choice of(double[] scores) {
    int best = 0;
    double second = Double.NEGATIVE_INFINITY;
    for (int k = 1; k < scores.length; k++) {
      second = Math.max(second, Math.min(scores[k], scores[best]));
      best = scores[k] > scores[best] ? k : best;
    }
    return new Choice(best, scores[best], scores.length > 1 ? scores[best] - second : 0);
  }

  public boolean hasTarget() {
    return target != Trial.NO_TARGET;
  }
}

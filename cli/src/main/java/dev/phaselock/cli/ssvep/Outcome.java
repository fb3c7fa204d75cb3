package dev.phaselock.cli.ssvep;

import java.util.List;
import java.util.Locale;

/** How one method did with one window on one subject's trials. */
record Outcome(String subject, String method, double windowS, List<Verdict> verdicts) {
  /**
   * One trial's decision. The target is empty for a TFSK word that was missed.
   *
   * @param fold counted from 1, or 0 where nothing was learned
   */
  record Verdict(
      String recording,
      long onsetSample,
      int fold,
      String target,
      String expected,
      float score,
      float margin) {}

  int trials() {
    return verdicts.size();
  }

  long correct() {
    return verdicts.stream().filter(verdict -> verdict.target.equals(verdict.expected)).count();
  }

  double accuracy() {
    return (double) correct() / trials();
  }

  /** Within ten points of guessing. */
  boolean isNearChance(int targets) {
    return accuracy() < 1.0 / targets + 0.1;
  }

  /** Within three standard deviations of guessing. */
  boolean mayBeLuck(int targets) {
    double chance = 1.0 / targets;
    return accuracy() < chance + 3 * Math.sqrt(chance * (1 - chance) / trials());
  }

  static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * fraction);
  }
}

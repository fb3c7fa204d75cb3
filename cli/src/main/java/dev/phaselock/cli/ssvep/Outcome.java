package dev.phaselock.cli.ssvep;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** How one method did with one window on one subject's trials. */
record Outcome(String subject, String method, double windowS, List<Verdict> verdicts) {
  /**
   * One trial's decision. The target is empty for a TFSK word that was missed.
   *
   * @param fold counted from 1, or 0 where nothing was learned
   * @param isRest whether the subject was to look at no target
   */
  record Verdict(
      String recording,
      long onsetSample,
      int fold,
      String target,
      String expected,
      boolean isRest,
      float score,
      float margin,
      float probability,
      double windowS) {}

  /** Those with a target. */
  int trials() {
    return (int) aimed().count();
  }

  long correct() {
    return aimed().filter(verdict -> verdict.target.equals(verdict.expected)).count();
  }

  /** The trials with a target that got none. */
  long declined(List<String> ids) {
    return aimed().filter(verdict -> !ids.contains(verdict.target)).count();
  }

  int restTrials() {
    return verdicts.size() - trials();
  }

  long falseAlarms() {
    return verdicts.stream()
        .filter(each -> each.isRest && !each.target.equals(each.expected))
        .count();
  }

  /** Over the trials with a target. */
  double meanWindowS() {
    // Summed as differences, so that a fixed window comes out as it was given.
    return windowS + aimed().mapToDouble(verdict -> verdict.windowS - windowS).average().orElse(0);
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

  private Stream<Verdict> aimed() {
    return verdicts.stream().filter(verdict -> !verdict.isRest);
  }
}

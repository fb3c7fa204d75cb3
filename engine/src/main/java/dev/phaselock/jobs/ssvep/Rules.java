package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.ssvep.Method;
import dev.phaselock.dsp.ssvep.Rule;
import dev.phaselock.dsp.ssvep.Target;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads the keys {@code no-target}, {@code confidence} and {@code hop}. */
final class Rules {
  static final List<String> KEYS = List.of("no-target", "confidence", "hop");

  private static final Duration SHORTEST_HOP = Duration.ofMillis(20);
  private static final Duration LONGEST_HOP = Duration.ofSeconds(60);

  private Rules() {}

  static Rule parse(Setting section, List<Target> targets) {
    Setting noTarget = section.get("no-target");
    if (noTarget.isPresent() && targets.stream().anyMatch(t -> t.id().equals(Labels.NONE))) {
      throw noTarget.error("answers 'none', which is also a target's id; rename that target");
    }
    return new Rule(
        noTarget.or(0.0, given -> share(given, 0.001, 0.5, "from 0.1% to 50%, such as 10%")),
        section
            .get("confidence")
            .or(0.0, given -> share(given, 0.5, 0.99, "from 0.5 to 0.99, such as 0.95")),
        section.get("hop").or(Duration.ZERO, given -> hop(given, targets)));
  }

  /** What the method lacks for the rule, worded to follow its name. */
  static Optional<String> conflict(Rule rule, Method method) {
    if (rule.slides() && !method.canSlide()) {
      return Optional.of("needs markers; use auto or fbcca, or remove 'hop'");
    }
    return rule.confidence() > 0 && !method.learns() && !method.canSlide()
        ? Optional.of("gives no probability; use auto with a model, or remove 'confidence'")
        : Optional.empty();
  }

  /** A fraction, or a percentage with its sign. */
  private static double share(Setting setting, double least, double most, String range) {
    String text = setting.text();
    double value;
    try {
      value =
          text.endsWith("%")
              ? Setting.ofFlag("", text.replaceFirst("\\h*%$", "")).number() / 100
              : setting.number();
    } catch (SettingsException notANumber) {
      value = Double.NaN;
    }
    if (!(value >= least && value <= most)) {
      throw setting.error("is " + text + "; give " + range);
    }
    return value;
  }

  private static Duration hop(Setting setting, List<Target> targets) {
    Duration hop = setting.durationUpTo(LONGEST_HOP);
    if (hop.compareTo(SHORTEST_HOP) < 0) {
      throw setting.error("is " + setting.text() + "; give at least 20ms, such as 250ms");
    }
    long frequencies =
        targets.stream().map(t -> t.flickers().get(0).frequencyHz()).distinct().count();
    if (frequencies < targets.size()) {
      throw setting.error(
          "uses no markers, so it cannot tell targets apart by their phase; give each target a frequency of its own");
    }
    return hop;
  }
}

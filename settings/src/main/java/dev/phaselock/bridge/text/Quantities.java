package dev.phaselock.bridge.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;

/** How numbers and durations may be spelled in a {@link Setting}. */
final class Quantities {
  private static final String DECIMAL =
      "[+-]?(?:\\d{1,20}[.,]?\\d{0,40}|[.,]\\d{1,40})(?:e[+-]?\\d{1,2})?";
  private static final Pattern FRACTION =
      Pattern.compile("(" + DECIMAL + ")(?: */ *(" + DECIMAL + "))?");
  private static final Pattern DURATION = Pattern.compile("(" + DECIMAL + ") *(ms|s|min|h|d)");
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final Map<String, Long> UNIT_MILLIS =
      Map.of("ms", 1L, "s", 1000L, "min", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
  private static final Duration LONGEST = Duration.ofDays(3650);

  private Quantities() {}

  static double number(Setting setting) {
    Matcher match = FRACTION.matcher(setting.lowerCase());
    if (match.matches()) {
      double divisor = match.group(2) == null ? 1 : decimal(setting, match.group(2));
      double value = decimal(setting, match.group(1)) / divisor;
      if (Double.isFinite(value)) {
        return value;
      }
    }
    throw setting.error(
        "is '" + setting.text() + "'; give a number without a unit, such as 12.5 or 120/11");
  }

  static Duration duration(Setting setting) {
    Matcher match = DURATION.matcher(setting.lowerCase());
    if (!match.matches()) {
      throw setting.error(
          "is '%s'; give a duration with its unit (ms, s, min, h or d), such as 250ms or 2s"
              .formatted(setting.text()));
    }
    double millis = decimal(setting, match.group(1)) * UNIT_MILLIS.getOrDefault(match.group(2), 1L);
    if (Math.abs(millis) > (double) LONGEST.toMillis()) {
      throw setting.error("is " + setting.text() + "; the limit is " + LONGEST.toDays() + "d");
    }
    return Duration.ofNanos(Math.round(millis * 1e6));
  }

  /**
   * YAML reads [24,9] and [10,5, 12] as lists of whole numbers. Commas without a space are trusted
   * only where the list uses no others, and its numbers rise, as in [10,12,15].
   */
  static boolean mayHoldDecimalComma(List<Node> items) {
    boolean betweenDigits = false;
    boolean doubtful = false;
    for (int i = 1; i < items.size(); i++) {
      if (items.get(i - 1) instanceof ScalarNode left && items.get(i) instanceof ScalarNode right) {
        if (right.getStartMark().getIndex() != left.getEndMark().getIndex() + 1) {
          doubtful = true;
        } else if (isWhole(left) && isWhole(right)) {
          betweenDigits = true;
          doubtful |= Long.parseLong(right.getValue()) < Long.parseLong(left.getValue());
        }
      }
    }
    return betweenDigits && doubtful;
  }

  private static boolean isWhole(ScalarNode scalar) {
    return scalar.isPlain() && scalar.getValue().matches("-?\\d{1,18}");
  }

  private static double decimal(Setting setting, String digits) {
    if (THOUSANDS.matcher(digits).matches()) {
      throw setting.error(
          "is '%s', where the comma may mark thousands or decimals; use a point or no comma"
              .formatted(setting.text()));
    }
    return new BigDecimal(digits.replace(',', '.')).doubleValue();
  }
}

package dev.phaselock.bridge.file;

import java.util.List;
import java.util.regex.Pattern;

/** Tells a headset's other sensors from its electrodes, where no unit does. */
public final class Sensors {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?:^|[^a-z])(?:acc(?:el|elerometer)?[xyz]?|gyro(?:scope)?[xyz]?|battery|counter|validation|impedance|quality|temp(?:erature)?|ppg|gsr|eda)(?:$|[^a-z])");

  private Sensors() {}

  /** Marks as no voltage each signal without a unit whose name or type says so. */
  public static List<Signal> marked(List<Signal> signals) {
    boolean typed = signals.stream().anyMatch(each -> each.type().equalsIgnoreCase("EEG"));
    return signals.stream()
        .map(
            each ->
                each.unit().isEmpty()
                        && (isSensorsName(each.name()) || (typed && isOtherType(each.type())))
                    ? each.in(Units.NOT_A_VOLTAGE)
                    : each)
        .toList();
  }

  static boolean isSensorsName(String name) {
    return NAME.matcher(name).find();
  }

  private static boolean isOtherType(String type) {
    return !type.isEmpty()
        && !type.equalsIgnoreCase("EEG")
        && ChannelKind.of("", type) == ChannelKind.EEG;
  }
}

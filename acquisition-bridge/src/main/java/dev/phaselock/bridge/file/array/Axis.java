package dev.phaselock.bridge.file.array;

import dev.phaselock.bridge.file.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * What an axis of an array counts. Trials are played with the later of the last three outermost.
 */
enum Axis {
  CHANNEL,
  SAMPLE,
  TARGET,
  TRIAL,
  BLOCK;

  /** Whether each place along it is another epoch. */
  boolean countsEpochs() {
    return this != CHANNEL && this != SAMPLE;
  }

  static List<Axis> parse(Input input, String layout) {
    List<Axis> axes = new ArrayList<>();
    for (String word : layout.toLowerCase(Locale.ROOT).split(",", -1)) {
      Axis axis =
          switch (word.strip().replaceFirst("s$", "")) {
            case "channel" -> CHANNEL;
            case "sample", "time" -> SAMPLE;
            case "target" -> TARGET;
            case "trial", "epoch" -> TRIAL;
            case "block" -> BLOCK;
            default ->
                throw input.error(
                    "--layout has '%s'; give axes among %s, or one of %s"
                        .formatted(word.strip(), text(List.of(values())), Dataset.names()));
          };
      if (axes.contains(axis)) {
        throw input.error("--layout has " + text(List.of(axis)) + " twice; name each axis once");
      }
      axes.add(axis);
    }
    if (!axes.contains(SAMPLE)) {
      throw input.error("--layout has no sample axis; name the axis of time 'sample'");
    }
    return axes;
  }

  /** As on the command line. */
  static String text(List<Axis> axes) {
    return axes.stream()
        .map(axis -> axis.name().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(","));
  }
}

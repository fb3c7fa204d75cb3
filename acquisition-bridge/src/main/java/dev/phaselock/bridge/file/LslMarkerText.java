package dev.phaselock.bridge.file;

import dev.phaselock.bridge.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;

/** Spells a sample of an LSL marker stream, the same live and in an XDF file. */
public final class LslMarkerText {
  private LslMarkerText() {}

  /** The channels that are not empty, joined by slashes. */
  public static String of(List<String> parts) {
    return parts.stream()
        .map(String::strip)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("/"));
  }

  public static String number(double value) {
    return Numbers.plain(value, 16);
  }
}

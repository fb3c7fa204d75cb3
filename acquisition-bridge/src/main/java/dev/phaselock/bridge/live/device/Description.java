package dev.phaselock.bridge.live.device;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.file.Signal;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Notice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a device sends.
 *
 * @param namedByDevice false if {@code --channels} gave the names, so that it chooses nothing
 * @param lateSignals how many of the last signals are measured half a sample after the others
 * @param notices what the job is told when a recording begins
 */
public record Description(
    double rateHz,
    List<Signal> signals,
    boolean namedByDevice,
    Counter counter,
    int lateSignals,
    List<Notice> notices) {

  public Description(
      double rateHz,
      List<Signal> signals,
      boolean namedByDevice,
      Counter counter,
      int lateSignals) {
    this(rateHz, signals, namedByDevice, counter, lateSignals, List.of());
  }

  /**
   * How lost samples show.
   *
   * @param lapSamples a loss of any multiple of this leaves no trace in a chunk's position
   * @param stamped whether the sender says when it measured each sample
   */
  public record Counter(long lapSamples, boolean stamped) {
    public static final Counter NONE = new Counter(1, false);
    public static final Counter TIMESTAMPS = new Counter(1, true);
    public static final Counter ENDLESS = wrappingAfter(1L << 40);

    public static Counter wrappingAfter(long samples) {
      return new Counter(samples, false);
    }
  }

  /** {@code --channels} where it must say how many there are: a number stands for so many names. */
  public static List<String> spelledOut(List<String> given, IntFunction<String> nameAt) {
    List<String> names = new ArrayList<>();
    for (String item : given) {
      if (item.matches("[1-9]\\d{0,8}")) {
        int end = Math.min(names.size() + Integer.parseInt(item), Limits.MAX_CHANNELS + 1);
        IntStream.range(names.size(), end).mapToObj(nameAt).forEach(names::add);
      } else {
        names.add(item);
      }
    }
    if (names.size() > Limits.MAX_CHANNELS) {
      throw new SettingsException(
          "--channels gives more than the limit of " + Limits.MAX_CHANNELS + " channels");
    }
    return names;
  }

  /** The names that the user gave to unnamed channels, or else Ch1, Ch2 and so on. */
  public static List<String> names(String source, List<String> given, int count) {
    if (given.isEmpty()) {
      return IntStream.range(0, count).mapToObj(Signal::defaultName).toList();
    }
    List<String> names = given.size() == count ? given : spelledOut(given, Signal::defaultName);
    if (names.size() != count) {
      throw new SettingsException(
          "%s has %d channels, but --channels names %d; name each, or none"
              .formatted(source, count, names.size()));
    }
    return names;
  }
}

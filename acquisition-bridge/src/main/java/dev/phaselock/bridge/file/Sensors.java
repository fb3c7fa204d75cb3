package dev.phaselock.bridge.file;

import java.util.List;

/** Tells a device's other sensors from its electrodes, where only the other channels show it. */
public final class Sensors {
  private static final String TYPE = "MISC";

  private Sensors() {}

  /**
   * Types as MISC each signal with an unknown type beside those typed EEG, and each spare input of
   * an amplifier, such as X1 or DC01, beside named electrodes.
   */
  public static List<Signal> marked(List<Signal> signals) {
    boolean typed = signals.stream().anyMatch(each -> each.type().equalsIgnoreCase("EEG"));
    boolean cap = signals.stream().anyMatch(each -> ChannelWords.isElectrode(each.name()));
    return signals.stream()
        .map(
            each ->
                (typed && hasOtherType(each)) || (cap && isSideInput(each))
                    ? each.ofType(TYPE)
                    : each)
        .toList();
  }

  private static boolean hasOtherType(Signal signal) {
    return !signal.type().isEmpty()
        && !ChannelWords.isBrainType(signal.type())
        && !ChannelWords.isElectrode(signal.name())
        && isUndecided(signal);
  }

  private static boolean isSideInput(Signal signal) {
    return ChannelWords.isSideInput(signal.name())
        && !ChannelWords.isImplanted(signal.type())
        && isUndecided(signal);
  }

  private static boolean isUndecided(Signal signal) {
    return ChannelKind.of(signal.name(), signal.type()) == ChannelKind.EEG;
  }
}

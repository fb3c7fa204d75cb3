package dev.phaselock.bridge.file;

/**
 * One channel as the file describes it.
 *
 * @param type such as EEG or EOG, or empty
 * @param unit empty if the file states none
 * @param unusable why it cannot be read, or empty
 */
public record Signal(String name, String type, String unit, double rateHz, String unusable) {
  /** The type of a channel that is declared to be something else, such as respiration. */
  static final String NOT_EEG = "not EEG";

  public Signal(String name, String type, String unit, double rateHz) {
    this(name, type, unit, rateHz, "");
  }

  /** The same signal in another unit. */
  public Signal in(String other) {
    return new Signal(name, type, other, rateHz, unusable);
  }

  /** The name that a channel without one gets. */
  public static String defaultName(int index) {
    return "Ch" + (index + 1);
  }
}

package dev.phaselock.bridge.file;

/**
 * One channel as the file describes it.
 *
 * @param type such as EEG or EOG, or empty
 * @param unit empty if the file states none
 * @param unusable why it cannot be read, or empty
 * @param bad whether the file declares it bad
 */
public record Signal(
    String name, String type, String unit, double rateHz, String unusable, boolean bad) {
  /** The type of a channel that is declared to be something else, such as respiration. */
  public static final String NOT_EEG = "not EEG";

  public Signal(String name, String type, String unit, double rateHz, String unusable) {
    this(name, type, unit, rateHz, unusable, false);
  }

  public Signal(String name, String type, String unit, double rateHz) {
    this(name, type, unit, rateHz, "");
  }

  /** The same signal in another unit. */
  public Signal in(String other) {
    return new Signal(name, type, other, rateHz, unusable, bad);
  }

  public Signal ofType(String other) {
    return new Signal(name, other, unit, rateHz, unusable, bad);
  }

  public Signal named(String other) {
    return new Signal(other, type, unit, rateHz, unusable, bad);
  }

  /** The same signal, declared bad. It is still read, but enters no reference. */
  public Signal asBad() {
    return new Signal(name, type, unit, rateHz, unusable, true);
  }

  /** The name that a channel without one gets. */
  public static String defaultName(int index) {
    return "Ch" + (index + 1);
  }
}

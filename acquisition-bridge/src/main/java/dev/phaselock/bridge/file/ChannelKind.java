package dev.phaselock.bridge.file;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a channel's type or name marks it as. */
public enum ChannelKind {
  EEG,
  EOG,
  ECG,
  EMG,
  TRIGGER;

  private static final Pattern TRIGGER_NAME =
      Pattern.compile(
          "(?:^|[^a-z])(?:status|d?trig(?:ger)?s?|trg|sti|stim(?:ulus|ulation)?|markers?|mkr|events?)(?:$|[^a-z])");

  /** A type of EEG does not outweigh a name, since many programs give it to every channel. */
  public static ChannelKind of(String name, String type) {
    String text = (type + " " + name).toLowerCase(Locale.ROOT);
    if (text.contains("eog")) {
      return EOG;
    }
    if (text.contains("ecg") || text.contains("ekg")) {
      return ECG;
    }
    if (text.contains("emg")) {
      return EMG;
    }
    // The pattern is slow, and few electrodes have these letters.
    boolean possible =
        text.contains("st") || text.contains("tr") || text.contains("k") || text.contains("ev");
    return possible && TRIGGER_NAME.matcher(text).find() ? TRIGGER : EEG;
  }
}

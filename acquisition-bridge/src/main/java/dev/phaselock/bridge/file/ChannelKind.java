package dev.phaselock.bridge.file;

/** What a channel's type or name marks it as. */
public enum ChannelKind {
  EEG,
  EOG,
  ECG,
  EMG,
  TRIGGER,

  /** Another sensor, or a number that the device works out, such as a counter or a band's power. */
  OTHER;

  /** A type of EEG does not outweigh a name, since many programs give it to every channel. */
  public static ChannelKind of(String name, String type) {
    ChannelKind declared = type.equals(Signal.NOT_EEG) ? OTHER : ChannelWords.kind(type);
    if (declared != EEG && declared != OTHER) {
      // A stream of markers may number them in a channel of the same type.
      return declared == TRIGGER && ChannelWords.isAboutTriggers(name) ? OTHER : declared;
    }
    // Implanted contacts are named freely: ACC1 lies in the cingulate cortex, and TEMP1 in a lobe.
    ChannelKind named = ChannelWords.kind(name);
    return named == EEG || (named == OTHER && ChannelWords.isImplanted(type)) ? declared : named;
  }
}

package dev.phaselock.bridge.file;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A file whose header has been read. Signals are referred to by their place in its list. */
public interface Contents {
  /** Such as EDF+D. */
  String format();

  List<Signal> signals();

  /** The indices, times and markers for the signals of this rate. */
  Timeline timeline(double rateHz) throws IOException;

  /** Whether other programs, which write BIDS events, count this format's gaps as time. */
  default boolean countsThroughGaps() {
    return false;
  }

  /** For a format with streams: each one of EEG by a name of its own, with its --stream choice. */
  default Map<String, String> eegStreams() {
    return Map.of();
  }

  /** Whether it has columns by the names that {@code --marker-column} gives, and uses them. */
  default boolean usesMarkerColumns() {
    return false;
  }

  /**
   * Starts to read signals of one rate from their first sample.
   *
   * @param factors what each signal's values, in its own unit, are multiplied by
   */
  Rows rows(int[] signals, double[] factors) throws IOException;
}

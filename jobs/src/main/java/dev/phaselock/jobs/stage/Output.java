package dev.phaselock.jobs.stage;

import org.apache.avro.specific.SpecificRecord;

/** Where a stage sends its results. */
public interface Output {
  /**
   * Sends a record to its topic. It is encoded at once, so its arrays may be reused.
   *
   * @param sample the record's place in time, by which result files are sorted
   */
  void emit(long sample, SpecificRecord record);

  /** Adds a row to {@code events}. An empty channel means all. */
  void event(EventKind kind, long sample, long length, String channel, String detail);

  /** The wall time of a sample, in microseconds since 1970. */
  long timeUs(long sample);
}

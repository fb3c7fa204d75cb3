package dev.phaselock.jobs.stage;

import dev.phaselock.dsp.analytic.AnalyticRows;
import org.apache.avro.specific.SpecificRecord;

/** Where a stage sends its results. */
public interface Output {
  /** Sends a record to its topic. It is encoded at once, so its arrays may be reused. */
  void emit(SpecificRecord record);

  /** Gives a band's analytic signal to the other stages of this recording. */
  void share(AnalyticRows rows);

  /** Adds a row to {@code events}. An empty channel means all. */
  void event(EventKind kind, long sample, long length, String channel, String detail);

  /** The wall time of a sample, in microseconds since 1970. */
  long timeUs(long sample);
}

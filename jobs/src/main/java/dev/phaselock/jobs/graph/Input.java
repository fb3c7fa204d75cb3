package dev.phaselock.jobs.graph;

import java.time.Duration;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Where the job's blocks come from. */
public interface Input {
  /** Adds the source, keyed by {@link Inbound#key}. */
  KeyedStream<Inbound, String> open(StreamExecutionEnvironment env);

  default InputWatch.Starter watch() {
    return InputWatch.Stopped::new;
  }

  /** How long a checkpoint may take, if that leaves more of the processor to the results. */
  default Duration checkpointPatience() {
    return Duration.ZERO;
  }

  /** Whether its end flushes the recordings that have had no last block. */
  default boolean flushesAtEnd() {
    return false;
  }

  /** Whether anyone may open recordings in it, so that their number must be limited. */
  default boolean limitsRecordings() {
    return false;
  }
}

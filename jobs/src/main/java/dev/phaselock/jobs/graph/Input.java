package dev.phaselock.jobs.graph;

import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Where the job's blocks come from. */
public interface Input {
  /** Adds the source, keyed by {@link Inbound#key}. */
  KeyedStream<Inbound, String> open(StreamExecutionEnvironment env);

  default InputWatch.Starter watch() {
    return InputWatch.Stopped::new;
  }
}

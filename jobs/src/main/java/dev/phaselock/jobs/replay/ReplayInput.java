package dev.phaselock.jobs.replay;

import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.ValueType;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * A playlist as the job's input. A recording is processed by the task that reads it, with no
 * shuffle.
 */
public record ReplayInput(Local<Playlist> playlist) implements Input {
  @Override
  public KeyedStream<Inbound, String> open(StreamExecutionEnvironment env) {
    return DataStreamUtils.reinterpretAsKeyedStream(
        env.fromSource(
                new ReplaySource(playlist),
                WatermarkStrategy.noWatermarks(),
                "files",
                ValueType.INBOUND)
            .uid("files"),
        Inbound::key,
        Types.STRING);
  }
}

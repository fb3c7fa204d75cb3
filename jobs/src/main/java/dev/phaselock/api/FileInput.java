package dev.phaselock.api;

import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.Inbound;
import dev.phaselock.jobs.graph.Input;
import dev.phaselock.jobs.graph.ValueType;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** Files as the graph's input, in a job that may take checkpoints. */
record FileInput(List<RecordingFile> files, Config config) implements Input {
  @Override
  public KeyedStream<Inbound, String> open(StreamExecutionEnvironment env) {
    return env.fromSource(
            new FileSource(files, config),
            WatermarkStrategy.noWatermarks(),
            "files",
            ValueType.INBOUND)
        .uid("files")
        .keyBy(Inbound::key, Types.STRING);
  }
}

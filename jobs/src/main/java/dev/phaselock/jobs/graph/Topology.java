package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.Result;
import java.util.function.Function;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateChangelogOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job's graph. Tests, replays, the embedded job and a cluster differ only in its input and its
 * sinks.
 */
public final class Topology {
  /** Fixes the key groups, so that a savepoint restores at any parallelism up to this. */
  public static final int MAX_PARALLELISM = 720;

  private Topology() {}

  public static int keyGroup(String key) {
    return KeyGroupRangeAssignment.assignToKeyGroup(key, MAX_PARALLELISM);
  }

  /**
   * Adds the job to an environment.
   *
   * @param sinks gives the sink for the branch of the graph with this name
   */
  public static void build(
      StreamExecutionEnvironment env,
      Config config,
      Input input,
      Function<String, Sink<Result>> sinks) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
            // State is kept as live objects, whatever a cluster's default is.
            .set(StateBackendOptions.STATE_BACKEND, "hashmap")
            .set(StateChangelogOptions.ENABLE_STATE_CHANGE_LOG, false)
            .set(
                CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
            .set(CheckpointingOptions.ENABLE_UNALIGNED, false));
    SingleOutputStreamOperator<Result> recordings =
        input
            .open(env)
            .process(
                new RecordingOperator(config, input.watch(), input.checkpointPatience()),
                ValueType.RESULT)
            .name("recordings")
            .uid("recordings");
    recordings.sinkTo(sinks.apply("results")).name("results").uid("results");
    if (config.hasGroups()) {
      recordings
          .getSideOutput(GroupOperator.SPANS)
          .keyBy(span -> span.f0, Types.STRING)
          .process(new GroupOperator(config, input.watch()), ValueType.RESULT)
          .name("groups")
          .uid("groups")
          .sinkTo(sinks.apply("groups"))
          .name("group results")
          .uid("group-results");
    }
  }
}

package dev.phaselock.jobs.graph;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.output.Result;
import java.util.Optional;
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
import org.apache.flink.streaming.api.datastream.DataStream;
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
   * The results of the graph's two operators.
   *
   * @param uidPrefix starts the uid of every operator that belongs to this graph
   */
  public record Branches(
      DataStream<Result> recordings, Optional<DataStream<Result>> groups, String uidPrefix) {
    /** Gives each branch a sink of its own, by the branch's name, so that no result is shuffled. */
    public void sinkTo(Function<String, Sink<Result>> sinks) {
      recordings.sinkTo(sinks.apply("results")).name("results").uid(uidPrefix + "results");
      groups.ifPresent(
          results ->
              results
                  .sinkTo(sinks.apply("groups"))
                  .name("group results")
                  .uid(uidPrefix + "group-results"));
    }
  }

  /**
   * Adds the operators, and changes no setting of the environment.
   *
   * @param reconfigure whether state that other settings have saved is taken
   */
  public static Branches add(
      StreamExecutionEnvironment env,
      Config config,
      Input input,
      String uidPrefix,
      boolean reconfigure) {
    SingleOutputStreamOperator<Result> recordings =
        input
            .open(env)
            .transform(
                "recordings", ValueType.RESULT, new RecordingOperator(config, input, reconfigure))
            .setMaxParallelism(MAX_PARALLELISM)
            .uid(uidPrefix + "recordings");
    if (!config.hasGroups()) {
      return new Branches(recordings, Optional.empty(), uidPrefix);
    }
    DataStream<Result> groups =
        recordings
            .getSideOutput(GroupOperator.SPANS)
            .keyBy(span -> span.f0, Types.STRING)
            .transform("groups", ValueType.RESULT, new GroupOperator(config, input.watch()))
            .setMaxParallelism(MAX_PARALLELISM)
            .uid(uidPrefix + "groups");
    return new Branches(recordings, Optional.of(groups), uidPrefix);
  }

  /** Sets what the built-in job is measured and tested with, whatever a cluster's defaults are. */
  public static void configure(StreamExecutionEnvironment env) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
            .set(StateBackendOptions.STATE_BACKEND, "hashmap")
            .set(StateChangelogOptions.ENABLE_STATE_CHANGE_LOG, false)
            .set(
                CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE)
            .set(CheckpointingOptions.ENABLE_UNALIGNED, false));
  }

  /**
   * Configures the environment, and adds the whole job to it. For a job of your own, prefer {@code
   * dev.phaselock.api.Phaselock}, which leaves the settings alone and gives typed streams.
   *
   * @param sinks gives the sink for the branch of the graph with this name
   */
  public static void build(
      StreamExecutionEnvironment env,
      Config config,
      Input input,
      Function<String, Sink<Result>> sinks) {
    configure(env);
    add(env, config, input, "", false).sinkTo(sinks);
  }
}

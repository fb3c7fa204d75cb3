package dev.phaselock.jobs.kafka;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.Topology;
import java.time.Duration;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job from the samples topic to the result topics. */
public record KafkaJob(Config config, KafkaSettings kafka, Delivery delivery) {
  /** Flink's default of 100 ms would be most of a result's delay. */
  private static final Duration SHUFFLE_DELAY = Duration.ofMillis(5);

  /** Adds a job that runs until it is stopped. See {@link KafkaInput} for {@code oneTask}. */
  public void buildLive(
      StreamExecutionEnvironment env, Duration checkpointInterval, boolean oneTask) {
    env.configure(
        new Configuration()
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, checkpointInterval)
            .set(ExecutionOptions.BUFFER_TIMEOUT, SHUFFLE_DELAY));
    Topology.build(
        env, config, new KafkaInput(kafka, false, oneTask), new KafkaOutput(kafka, delivery)::sink);
  }

  /** Adds a job that ends with the samples that the topic holds now. */
  public void buildBounded(StreamExecutionEnvironment env) {
    Topology.build(
        env, config, new KafkaInput(kafka, true, false), new KafkaOutput(kafka, delivery)::sink);
  }
}

package dev.phaselock.cli.job;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.bridge.KafkaFlags;
import dev.phaselock.cli.run.ConfigFlags;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.EmbeddedFlink;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.jobs.kafka.KafkaJob;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code phaselock job}. */
@Command(
    name = "job",
    description = "Runs the job from the samples topic to the result topics, until Ctrl-C.",
    footer = {"", "Example:", "  phaselock job -c lab.yaml --kafka 127.0.0.1:9092"})
public final class JobCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ConfigFlags settings;
  @Mixin private KafkaFlags kafkaFlags;

  @Override
  public Integer call() throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    Config config = settings.config(err);
    KafkaSettings kafka = kafkaFlags.settings();
    int parallelism = settings.parallelism(1);
    Topics.createMissing(kafka);
    Configuration flinkSettings =
        new Configuration()
            .set(
                CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                Files.createTempDirectory("phaselock-state-").toUri().toString());
    try (EmbeddedFlink flink = new EmbeddedFlink(parallelism, flinkSettings)) {
      StreamExecutionEnvironment env = flink.environment();
      new KafkaJob(config, kafka, Delivery.AT_LEAST_ONCE)
          .buildLive(env, Duration.ofSeconds(5), parallelism == 1);
      JobID job = flink.submit(env);
      err.println(
          "The job is running on Kafka at " + kafka.bootstrapServers() + ". Ctrl-C stops it.");
      flink.await(job);
    }
    return 0;
  }
}

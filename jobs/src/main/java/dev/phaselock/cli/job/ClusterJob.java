package dev.phaselock.cli.job;

import dev.phaselock.bridge.internal.BuildVersion;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.bridge.KafkaFlags;
import java.io.PrintWriter;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The entry point of the job jar. It runs in Flink's client or JobManager, so it never exits. */
@Command(
    name = "flink run phaselock-job.jar",
    description = "Submits the job to a Flink 2.2 cluster.",
    footer = {
      "",
      "Example:",
      "  flink run -d -p 4 phaselock-job.jar -c lab.yaml --kafka 127.0.0.1:9092"
    },
    mixinStandardHelpOptions = true,
    sortOptions = false,
    usageHelpWidth = 100)
public final class ClusterJob {
  /** Going back one checkpoint is the cure for an aborted transaction. */
  private static final int KEPT_CHECKPOINTS = 3;

  @Mixin private JobFlags jobFlags;
  @Mixin private KafkaFlags kafkaFlags;

  private ClusterJob() {}

  public static void main(String[] args) throws Exception {
    ClusterJob job = new ClusterJob();
    CommandLine line = new CommandLine(job).setExpandAtFiles(false);
    line.getCommandSpec().version("phaselock " + BuildVersion.number());
    if (!CommandLine.printHelpIfRequested(line.parseArgs(args))) {
      job.submit(line.getErr());
    }
  }

  private void submit(PrintWriter err) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    JobSettings settings = jobFlags.settings(err, Math.max(1, env.getParallelism()));
    KafkaSettings kafka = kafkaFlags.settings();
    settings.job(kafka).createTopics();
    if (env.getConfiguration().getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
      err.println(
          "warning: execution.checkpointing.dir is not set here; unless the cluster sets it, checkpoints will fail.");
    }
    if (settings.resetState()
        && env.getConfiguration().getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent()) {
      err.println(
          "warning: --reset-state has no effect, since a savepoint is given; submit without -s to drop the state.");
    }
    env.configure(keepingCheckpoints(env.getConfiguration()));
    env.setParallelism(settings.parallelism());
    settings.job(kafka).buildLive(env, settings.checkpointInterval(), false, settings.resetState());
    env.execute("phaselock " + kafka.topicPrefix());
  }

  /** Flink's default deletes the checkpoints of a job that fails or is cancelled. */
  private static Configuration keepingCheckpoints(ReadableConfig cluster) {
    return new Configuration()
        .set(
            CheckpointingOptions.MAX_RETAINED_CHECKPOINTS,
            Math.max(KEPT_CHECKPOINTS, cluster.get(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS)))
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            cluster
                .getOptional(CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION)
                .orElse(ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION));
  }
}

package dev.phaselock.cli.job;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.cli.run.ConfigFlags;
import dev.phaselock.jobs.kafka.Delivery;
import java.io.PrintWriter;
import java.time.Duration;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a live job, embedded or on a cluster, as a picocli mixin. */
final class JobFlags {
  private static final Duration SHORTEST_INTERVAL = Duration.ofMillis(10);

  /** A transaction lasts about one interval, and Kafka gives it 15 minutes. */
  private static final Duration LONGEST_INTERVAL = Duration.ofMinutes(5);

  @Mixin private ConfigFlags config;

  @Option(
      names = "--delivery",
      paramLabel = "MODE",
      description = "at-least-once or exactly-once (default: ${DEFAULT-VALUE}).")
  private String delivery = "at-least-once";

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "DURATION",
      description =
          "How often the state is saved, and exactly-once results are committed (default: ${DEFAULT-VALUE}).")
  private String checkpointInterval = "5s";

  @Option(
      names = "--reset-state",
      description =
          "Drop the saved state, and go on from where the last job had read. Give it once.")
  private boolean resetState;

  @Option(
      names = "--reconfigure",
      description =
          "Resume with a changed configuration. Unchanged sections go on, and changed ones start again.")
  private boolean reconfigure;

  JobSettings settings(PrintWriter err, int defaultParallelism) {
    Setting interval = Setting.ofFlag("--checkpoint-interval", checkpointInterval);
    if (interval.durationUpTo(LONGEST_INTERVAL).compareTo(SHORTEST_INTERVAL) < 0) {
      throw interval.error("must be at least " + SHORTEST_INTERVAL.toMillis() + "ms");
    }
    Delivery mode = Setting.ofFlag("--delivery", delivery).choice(Delivery.class);
    return new JobSettings(
        config.config(err),
        config.parallelism(defaultParallelism),
        mode,
        interval.duration(),
        resetState,
        reconfigure);
  }
}

package dev.phaselock.cli.job;

import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import java.time.Duration;

/**
 * What a live job computes, and how.
 *
 * @param resetState whether to drop any saved state, and go on from where the last job had read
 */
public record JobSettings(
    Config config,
    int parallelism,
    Delivery delivery,
    Duration checkpointInterval,
    boolean resetState) {
  /** One task, at least once, and a checkpoint every 5 s. */
  public static JobSettings of(Config config) {
    return new JobSettings(config, 1, Delivery.AT_LEAST_ONCE, Duration.ofSeconds(5), false);
  }
}

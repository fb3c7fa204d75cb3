package dev.phaselock.cli.job;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.jobs.kafka.KafkaJob;
import java.time.Duration;

/**
 * What a live job computes, and how.
 *
 * @param resetState whether to drop any saved state, and go on from where the last job had read
 * @param reconfigure whether state that other settings have saved is taken
 */
public record JobSettings(
    Config config,
    int parallelism,
    Delivery delivery,
    Duration checkpointInterval,
    boolean resetState,
    boolean reconfigure) {

  public JobSettings(
      Config config,
      int parallelism,
      Delivery delivery,
      Duration checkpointInterval,
      boolean resetState) {
    this(config, parallelism, delivery, checkpointInterval, resetState, false);
  }

  KafkaJob job(KafkaSettings kafka) {
    return new KafkaJob(config, kafka, delivery, reconfigure);
  }

  /** One task, at least once, and a checkpoint every 5 s. */
  public static JobSettings of(Config config) {
    return new JobSettings(config, 1, Delivery.AT_LEAST_ONCE, Duration.ofSeconds(5), false);
  }
}

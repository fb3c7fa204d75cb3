package dev.phaselock.jobs.stage;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A parsed configuration.
 *
 * @param modelFiles the text of each file in the model folder, by its name
 * @param features in the order in which their stages run
 */
public record Setup(
    LeadSettings leads, Timing timing, Map<String, String> modelFiles, List<Feature> features) {
  /** The top-level durations, named as in the configuration. */
  public record Timing(
      Duration maxFill,
      Duration maxMarkerDelay,
      Duration maxSkew,
      Duration idleTimeout,
      Duration stallTimeout) {}

  /** The feature of this kind, if its section is present. */
  public <F extends Feature> Optional<F> feature(Class<F> kind) {
    return features.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  /**
   * The same leads and timing with other features, to see a recording's samples as the job does.
   */
  public Setup with(List<Feature> others) {
    return new Setup(leads, timing, modelFiles, List.copyOf(others));
  }
}

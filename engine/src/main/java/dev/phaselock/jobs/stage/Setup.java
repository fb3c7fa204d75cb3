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
 * @param tags of the features that come from a section
 * @param leadsDigest changes with the top-level keys that shape the leads
 */
public record Setup(
    LeadSettings leads,
    Timing timing,
    Map<String, String> modelFiles,
    List<Feature> features,
    Map<Feature, StateTag> tags,
    long leadsDigest) {

  public Setup(
      LeadSettings leads, Timing timing, Map<String, String> modelFiles, List<Feature> features) {
    this(leads, timing, modelFiles, features, Map.of(), 0);
  }

  /**
   * What a stage's saved state is known by.
   *
   * @param key the feature's section
   * @param digest changes with every setting that the state depends on
   */
  public record StateTag(String key, long digest) {}

  /** A feature that no section made is known by its position. */
  public StateTag tag(Feature feature) {
    StateTag tag = tags.get(feature);
    return tag != null ? tag : new StateTag("#" + features.indexOf(feature), leadsDigest);
  }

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
    return new Setup(leads, timing, modelFiles, List.copyOf(others), tags, leadsDigest);
  }
}

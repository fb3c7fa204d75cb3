package dev.phaselock.jobs.stage;

import dev.phaselock.jobs.config.internal.CanonicalSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A parsed configuration.
 *
 * @param modelFiles the text of each file in the model folder, by its name
 * @param features in the order in which their stages run
 * @param sections of the features that come from one
 * @param leadsDigest changes with the top-level keys that shape the leads
 * @param subjects those who have settings of their own
 */
public record Setup(
    LeadSettings leads,
    Timing timing,
    Map<String, String> modelFiles,
    List<Feature> features,
    Map<Feature, Section> sections,
    long leadsDigest,
    List<ForSubjects> subjects) {

  public Setup(
      LeadSettings leads, Timing timing, Map<String, String> modelFiles, List<Feature> features) {
    this(leads, timing, modelFiles, features, Map.of(), 0, List.of());
  }

  /** The top-level durations, named as in the configuration. */
  public record Timing(
      Duration maxFill,
      Duration maxMarkerDelay,
      Duration maxSkew,
      Duration idleTimeout,
      Duration stallTimeout) {}

  /**
   * What a feature's saved state is known by.
   *
   * @param inputsDigest changes with the leads, and with the sections that it builds on
   * @param settings its own, in a spelling that is the same for the same meaning
   */
  public record Section(String key, long inputsDigest, String settings) {
    /** Changes with the inputs, and with this part of the settings. */
    public long digest(String part) {
      return CanonicalSettings.digest(inputsDigest + " " + part);
    }
  }

  /** One item of {@code subjects}. */
  public record ForSubjects(Pattern match, Setup setup) {}

  /** A feature that no section made is known by its position. */
  public Section section(Feature feature) {
    Section section = sections.get(feature);
    return section != null
        ? section
        : new Section("#" + features.indexOf(feature), leadsDigest, "");
  }

  /** The setup of the first item that matches the whole name, or else this one. */
  public Setup forSubject(String subject) {
    return subjects.stream()
        .filter(item -> item.match().matcher(subject).matches())
        .map(ForSubjects::setup)
        .findFirst()
        .orElse(this);
  }

  /** The feature of this kind, if its section is present. */
  public <F extends Feature> Optional<F> feature(Class<F> kind) {
    return features.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  /**
   * The same leads and timing with other features, to see a recording's samples as the job does.
   */
  public Setup with(List<Feature> others) {
    return new Setup(
        leads,
        timing,
        modelFiles,
        List.copyOf(others),
        sections,
        leadsDigest,
        subjects.stream()
            .map(item -> new ForSubjects(item.match(), item.setup().with(others)))
            .toList());
  }
}

package dev.phaselock.jobs.config;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.internal.CanonicalSettings;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Parses one set of top-level keys: the file's own, or those that some subjects get. */
final class SetupParser {
  static final List<String> TIMING_KEYS =
      List.of("max-fill", "max-marker-delay", "max-skew", "idle-timeout", "stall-timeout");

  private SetupParser() {}

  /** The keys that may stand at the top, but for {@code subjects}. */
  static Stream<String> keys() {
    return Stream.of(
            LeadSettings.KEYS.stream(),
            TIMING_KEYS.stream(),
            FeatureRegistry.TYPES.stream().map(FeatureType::key))
        .flatMap(keys -> keys)
        .distinct();
  }

  static List<FeatureType> enabled(Setting root) {
    return FeatureRegistry.TYPES.stream().filter(type -> root.get(type.key()).isPresent()).toList();
  }

  /**
   * Takes the features in {@code shared} as they are, by their keys, and does not parse them again.
   */
  static Setup parse(Setting root, Map<String, String> modelFiles, Map<String, Feature> shared) {
    LeadSettings leads = LeadSettings.parse(root);
    Setup.Timing timing = Config.timing(root);
    long leadsDigest = leadsDigest(root, timing);
    List<Feature> features = new ArrayList<>();
    Map<Feature, Setup.Section> sections = new HashMap<>();
    Map<String, Long> digests = new HashMap<>();
    for (FeatureType type : enabled(root)) {
      Feature feature = shared.get(type.key());
      if (feature == null) {
        feature =
            type.parse(
                root.get(type.key()), new Setup(leads, timing, modelFiles, List.copyOf(features)));
      }
      // Only settings that have been accepted can be spelled, so this comes after the parser.
      List<Long> inputs =
          type.inputs().stream().map(digests::get).filter(Objects::nonNull).toList();
      Setup.Section section =
          new Setup.Section(
              type.key(),
              CanonicalSettings.digest(leadsDigest + " " + inputs),
              canonical(root, type.key()));
      features.add(feature);
      sections.put(feature, section);
      digests.put(type.key(), section.digest(section.settings()));
    }
    return new Setup(
        leads,
        timing,
        modelFiles,
        List.copyOf(features),
        Map.copyOf(sections),
        leadsDigest,
        List.of());
  }

  private static long leadsDigest(Setting root, Setup.Timing timing) {
    Map<String, String> leads = new TreeMap<>();
    LeadSettings.KEYS.stream()
        .filter(key -> root.get(key).isPresent())
        .forEach(key -> leads.put(key, canonical(root, key)));
    return CanonicalSettings.digest(leads + " " + timing.maxFill() + " " + timing.maxMarkerDelay());
  }

  private static String canonical(Setting root, String key) {
    return CanonicalSettings.of(root.get(key), CanonicalSettings.holdsNames(key));
  }
}

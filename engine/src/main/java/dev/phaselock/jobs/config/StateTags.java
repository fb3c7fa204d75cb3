package dev.phaselock.jobs.config;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.config.internal.CanonicalSettings;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Digests the settings that each feature's saved state depends on: the leads', its inputs' and its
 * own.
 */
final class StateTags {
  private final Setting root;
  private final long leadsDigest;
  private final Map<String, Long> digests = new HashMap<>();

  StateTags(Setting root, Setup.Timing timing) {
    this.root = root;
    Map<String, String> leads = new TreeMap<>();
    LeadSettings.KEYS.stream()
        .filter(key -> root.get(key).isPresent())
        .forEach(key -> leads.put(key, canonical(key)));
    leadsDigest =
        CanonicalSettings.digest(leads + " " + timing.maxFill() + " " + timing.maxMarkerDelay());
  }

  long leadsDigest() {
    return leadsDigest;
  }

  /** Its inputs must have been asked for before. One that is absent from the file adds nothing. */
  Setup.StateTag of(FeatureType type) {
    List<Long> inputs =
        type.inputs().stream().filter(key -> root.get(key).isPresent()).map(digests::get).toList();
    long digest =
        CanonicalSettings.digest(leadsDigest + " " + inputs + " " + canonical(type.key()));
    digests.put(type.key(), digest);
    return new Setup.StateTag(type.key(), digest);
  }

  private String canonical(String key) {
    return CanonicalSettings.of(root.get(key), CanonicalSettings.holdsNames(key));
  }
}

package dev.phaselock.jobs.config;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.QualityAction;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A configuration and its models as text, which is how they travel to every task of the job.
 *
 * @param modelFiles the text of each JSON file in the model folder, by its name
 */
public record Config(Yaml yaml, Map<String, String> modelFiles) implements Serializable {
  private static final int MAX_MODEL_BYTES = 64 << 20;
  private static final List<String> TIMING_KEYS =
      List.of("max-fill", "max-marker-delay", "max-skew", "idle-timeout", "stall-timeout");

  public static Config read(Path file) {
    return of(Yaml.read(file));
  }

  public static Config of(Yaml yaml) {
    return new Config(yaml, Map.of());
  }

  /** The same configuration with the models in a folder: its JSON files. */
  public Config withModels(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new SettingsException(
          folder + ": there is no such folder; --model takes the one that calibrate wrote");
    }
    Map<String, String> models = new TreeMap<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Config::mayBeModel).toList()) {
        models.put(file.getFileName().toString(), TextFiles.read(file, MAX_MODEL_BYTES));
      }
    } catch (IOException e) {
      throw new SettingsException(folder + ": the models cannot be read: " + e.getMessage());
    }
    return new Config(yaml, models);
  }

  /** A copy from macOS may bring a binary {@code ._NAME.json} beside each file. */
  private static boolean mayBeModel(Path file) {
    return file.getFileName().toString().matches("(?is)(?!\\._).*\\.json")
        && !Files.isDirectory(file);
  }

  /** Throws {@link SettingsException} with the line and the remedy if anything is wrong. */
  public Setup parse() {
    Setting root =
        yaml.root()
            .allowing(
                Stream.of(
                        LeadSettings.KEYS.stream(),
                        TIMING_KEYS.stream(),
                        FeatureRegistry.TYPES.stream().map(FeatureType::key))
                    .flatMap(keys -> keys)
                    .distinct()
                    .toArray(String[]::new));
    LeadSettings leads = LeadSettings.parse(root);
    Setup.Timing timing = timing(root);
    List<Feature> features = new ArrayList<>();
    for (FeatureType type : enabled()) {
      features.add(
          type.parse(
              root.get(type.key()), new Setup(leads, timing, modelFiles, List.copyOf(features))));
    }
    // Only settings that have been accepted can be spelled.
    StateTags tags = new StateTags(root, timing);
    Map<Feature, Setup.StateTag> tagged = new HashMap<>();
    Iterator<Feature> parsed = features.iterator();
    enabled().forEach(type -> tagged.put(parsed.next(), tags.of(type)));
    return new Setup(
        leads, timing, modelFiles, List.copyOf(features), Map.copyOf(tagged), tags.leadsDigest());
  }

  /** The kinds of result that it gives, besides events. Quality is among them unless it is off. */
  public List<ResultType<?>> results() {
    ResultType<?> quality = ResultTypes.of(Topic.QUALITY);
    boolean checks = LeadSettings.parse(yaml.root()).quality() != QualityAction.OFF;
    return Stream.concat(
            enabled().stream().<ResultType<?>>flatMap(type -> type.results().stream()),
            Stream.of(quality))
        .filter(type -> checks || !type.equals(quality))
        .distinct()
        .toList();
  }

  private List<FeatureType> enabled() {
    Setting root = yaml.root();
    return FeatureRegistry.TYPES.stream().filter(type -> root.get(type.key()).isPresent()).toList();
  }

  /** Whether the job needs its second operator. Nothing else is parsed to find out. */
  public boolean hasGroups() {
    return yaml.root().get("groups").isPresent();
  }

  /** The top-level durations, with their defaults. */
  public static Setup.Timing timing(Setting root) {
    Duration year = Duration.ofDays(365);
    return new Setup.Timing(
        zeroOrUpTo(root.get("max-fill"), Duration.ofMillis(20), Duration.ofSeconds(10)),
        zeroOrUpTo(root.get("max-marker-delay"), Duration.ofSeconds(5), Duration.ofMinutes(10)),
        root.get("max-skew")
            .or(Duration.ofSeconds(120), skew -> skew.durationUpTo(Duration.ofHours(1))),
        root.get("idle-timeout").or(Duration.ofSeconds(600), idle -> idle.durationUpTo(year)),
        root.get("stall-timeout").or(Duration.ofSeconds(10), stall -> stall.durationUpTo(year)));
  }

  private static Duration zeroOrUpTo(Setting setting, Duration fallback, Duration longest) {
    return setting.or(
        fallback, given -> given.duration().isZero() ? Duration.ZERO : given.durationUpTo(longest));
  }
}

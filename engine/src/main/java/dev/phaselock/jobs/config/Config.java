package dev.phaselock.jobs.config;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.bridge.text.TextFiles;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.internal.ModelOwners;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A configuration and its models as text, which is how they travel to every task of the job.
 *
 * @param modelFiles the text of each JSON file in the model folder, by its name
 */
public record Config(Yaml yaml, Map<String, String> modelFiles) implements Serializable {
  private static final int MAX_MODEL_BYTES = 64 << 20;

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
                Stream.concat(SetupParser.keys(), Stream.of(SubjectSettings.KEY))
                    .toArray(String[]::new));
    List<SubjectSettings> items = SubjectSettings.parse(root);
    if (items.isEmpty()) {
      return SetupParser.parse(root, modelFiles, Map.of());
    }
    // A model is checked against the settings of its own subject.
    Map<String, String> owners = new HashMap<>();
    modelFiles.forEach((name, text) -> owners.put(name, ModelOwners.subject(text)));
    Setup common =
        SetupParser.parse(
            root,
            models(
                owners, owner -> owner.isEmpty() || SubjectSettings.find(items, owner).isEmpty()),
            Map.of());
    List<Setup.ForSubjects> subjects = new ArrayList<>();
    for (SubjectSettings item : items) {
      Predicate<String> own =
          owner ->
              owner.isEmpty()
                  ? item.keepsDecoding()
                  : SubjectSettings.find(items, owner).equals(Optional.of(item));
      subjects.add(item.setup(common, models(owners, own), items));
    }
    return new Setup(
        common.leads(),
        common.timing(),
        common.modelFiles(),
        common.features(),
        common.sections(),
        common.leadsDigest(),
        List.copyOf(subjects));
  }

  private Map<String, String> models(Map<String, String> owners, Predicate<String> wanted) {
    Map<String, String> models = new TreeMap<>(modelFiles);
    models.keySet().removeIf(name -> !wanted.test(owners.getOrDefault(name, "")));
    return models;
  }

  /** The kinds of result that it gives, besides events. Quality is among them unless it is off. */
  public List<ResultType<?>> results() {
    Setting root = yaml.root();
    return Stream.concat(
            Stream.of(root), SubjectSettings.parse(root).stream().map(SubjectSettings::root))
        .flatMap(Config::results)
        .distinct()
        .toList();
  }

  private static Stream<ResultType<?>> results(Setting root) {
    ResultType<?> quality = ResultTypes.of(Topic.QUALITY);
    boolean checks = LeadSettings.parse(root).quality() != QualityAction.OFF;
    return Stream.concat(
            SetupParser.enabled(root).stream()
                .<ResultType<?>>flatMap(type -> type.results().stream()),
            Stream.of(quality))
        .filter(type -> checks || !type.equals(quality));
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

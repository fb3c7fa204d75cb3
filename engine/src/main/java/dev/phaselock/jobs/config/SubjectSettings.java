package dev.phaselock.jobs.config;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * One item of {@code subjects}.
 *
 * @param root the file's top-level keys, with this item's in their place
 */
record SubjectSettings(Setting item, Pattern match, Setting root) {
  static final String KEY = "subjects";

  private static final String GROUPS = "groups";
  private static final int MOST = 1000;

  static List<SubjectSettings> parse(Setting root) {
    List<Setting> items = root.get(KEY).or(List.of(), Setting::items);
    if (items.size() > MOST) {
      throw root.get(KEY)
          .error(
              "has more than the limit of "
                  + MOST
                  + " items; let one pattern match several subjects");
    }
    return items.stream().map(item -> of(item, root)).toList();
  }

  private static SubjectSettings of(Setting item, Setting root) {
    for (String common : List.of(GROUPS, "max-skew")) {
      if (item.get(common).isPresent()) {
        throw item.get(common).error("concerns several subjects at once; give it at the top");
      }
    }
    item.allowing(Stream.concat(Stream.of("match"), SetupParser.keys()).toArray(String[]::new));
    Set<String> dropped = new HashSet<>(Set.of("match", KEY));
    FeatureRegistry.TYPES.stream()
        .map(FeatureType::key)
        .filter(key -> !LeadSettings.KEYS.contains(key) && item.get(key).is("off"))
        .forEach(dropped::add);
    try {
      return new SubjectSettings(
          item, Pattern.compile(item.get("match").text()), root.overlaid(item, dropped));
    } catch (PatternSyntaxException e) {
      throw item.get("match")
          .error(
              "is no regular expression (" + e.getDescription() + "); write it like \"muse-.*\"");
    }
  }

  /** The first item that matches the subject. */
  static Optional<SubjectSettings> find(List<SubjectSettings> all, String subject) {
    return all.stream().filter(each -> each.match.matcher(subject).matches()).findFirst();
  }

  /** Whether a model for anyone, made under the file's own settings, fits these subjects too. */
  boolean keepsDecoding() {
    return Stream.of("decode", "channels", "reference", "leads")
        .noneMatch(key -> item.get(key).isPresent());
  }

  /** Groups are the same for all their members, and so are the bands that they measure. */
  Setup.ForSubjects setup(Setup common, Map<String, String> modelFiles, List<SubjectSettings> all) {
    Map<String, Feature> shared = new HashMap<>();
    common.features().stream()
        .filter(feature -> common.section(feature).key().equals(GROUPS))
        .forEach(groups -> shared.put(GROUPS, groups));
    for (Setting group : root.get(GROUPS).or(List.<Setting>of(), Setting::items)) {
      for (Setting member : group.get(KEY).or(List.<Setting>of(), Setting::items)) {
        if (item.get("analytic").isPresent()
            && find(all, member.text()).equals(Optional.of(this))) {
          throw item.get("analytic")
              .error(
                  "would give "
                      + member.text()
                      + " other bands than the rest of a group; give the bands at the top");
        }
      }
    }
    try {
      return new Setup.ForSubjects(match, SetupParser.parse(root, modelFiles, shared));
    } catch (SettingsException e) {
      throw new SettingsException(
          "%s (for the subjects that match %s, at %s; a section can be set to off there)"
              .formatted(e.getMessage(), match, item.place()));
    }
  }
}

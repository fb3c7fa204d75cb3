package dev.phaselock.jobs.groups;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.config.internal.CanonicalSettings;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The parsed {@code groups} section. */
public final class GroupsFeature implements Feature {
  private final AnalyticFeature analytic;
  private final Duration maxSkew;
  private final List<Group> groups = new ArrayList<>();
  private final Map<String, Roster.Member> members = new HashMap<>();

  /** What shapes each group, by its name. */
  private final Map<String, String> settings = new HashMap<>();

  public GroupsFeature(Setting section, Setup earlier) {
    analytic = PlvFeature.analytic(section, earlier);
    maxSkew = earlier.timing().maxSkew();
    for (Setting item : section.items()) {
      if (item.get(PseudoPairs.KEY).isPresent()) {
        List<Group> controls = PseudoPairs.parse(item, groups);
        String paired = groups.stream().map(this::settings).toList().toString();
        controls.forEach(group -> add(group, item, paired));
      } else {
        add(Group.parse(item, analytic, earlier), item, maxSkew.toString());
      }
    }
  }

  private void add(Group group, Setting item, String context) {
    if (groups.stream().anyMatch(other -> other.name().equalsIgnoreCase(group.name()))) {
      throw item.error("has two groups named " + group.name() + "; rename one");
    }
    groups.add(group);
    settings.put(group.name(), context + " " + CanonicalSettings.of(item, false));
    group.subjects().forEach(subject -> enrol(subject, group, item));
  }

  /** A subject who is in two groups joins their circles into one. */
  private void enrol(String subject, Group group, Setting item) {
    Roster.Member now = new Roster.Member(group.name(), group.offsetUs(subject));
    Roster.Member before = members.put(subject, now);
    if (before == null) {
      return;
    }
    if (before.offsetUs() != now.offsetUs()) {
      throw item.error(
          "gives " + subject + " another offset than an earlier group; make them equal");
    }
    members.replaceAll(
        (other, member) ->
            member.circle().equals(before.circle())
                ? new Roster.Member(group.name(), member.offsetUs())
                : member);
  }

  public List<Group> groups() {
    return List.copyOf(groups);
  }

  /** All that shapes one group, as text. Its state resumes only while that stays the same. */
  public String settings(Group group) {
    return Objects.requireNonNull(settings.get(group.name()));
  }

  @Override
  public Optional<String> settingsOf(String subject, String section) {
    return groups.stream()
        .filter(group -> group.subjects().contains(subject))
        .map(this::settings)
        .reduce(String::concat);
  }

  /** The roster of a setup, which is empty if it has no groups. */
  public static Roster roster(Setup setup) {
    return setup
        .feature(GroupsFeature.class)
        .map(feature -> new Roster(Map.copyOf(feature.members), feature.maxSkew))
        .orElse(new Roster(Map.of(), Duration.ZERO));
  }

  @Override
  public int stateVersion() {
    return 2;
  }

  @Override
  public Stage open(Layout layout, Output output) {
    return Stages.each(
        groups.stream().filter(group -> group.subjects().contains(layout.subject())).toList(),
        group -> new MemberStage(group, analytic.design(group.band(), layout), layout, output));
  }
}

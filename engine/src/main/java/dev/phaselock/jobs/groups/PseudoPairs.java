package dev.phaselock.jobs.groups;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An item of {@code groups} with the key {@code pseudo-pairs}. It makes a control for each real
 * group that it lists, in which the second member is that of the next group, the third that of the
 * one after, and so on.
 */
final class PseudoPairs {
  static final String KEY = "pseudo-pairs";

  private PseudoPairs() {}

  static List<Group> parse(Setting item, List<Group> earlier) {
    item.allowing("name", KEY);
    List<Group> real = listed(item.get(KEY), earlier);
    int members = real.get(0).subjects().size();
    if (real.size() < members) {
      throw item.get(KEY)
          .error(
              "needs at least "
                  + members
                  + " groups, so that no two members of a control have met; list more");
    }
    List<Group> controls = new ArrayList<>();
    for (int i = 0; i < real.size(); i++) {
      Group model = real.get(i);
      List<String> subjects = new ArrayList<>();
      Map<String, Long> offsetsUs = new HashMap<>();
      for (int member = 0; member < members; member++) {
        Group from = real.get((i + member) % real.size());
        requireAlike(item.get(KEY), model, from);
        String subject = from.subjects().get(member);
        subjects.add(subject);
        offsetsUs.put(subject, from.offsetUs(subject));
      }
      if (Set.copyOf(subjects).size() < members
          || real.stream()
              .anyMatch(
                  group -> group.subjects().stream().filter(subjects::contains).count() > 1)) {
        throw item.get(KEY)
            .error(
                "would pair "
                    + String.join(" and ", subjects)
                    + ", who are no strangers; list groups that share no members");
      }
      String name = item.get("name").text() + "-" + model.name();
      if (name.length() > Limits.MAX_NAME_CHARS) {
        throw item.get("name")
            .error(
                "and a group's are together longer than " + Limits.MAX_NAME_CHARS + " characters");
      }
      controls.add(
          new Group(
              name,
              subjects,
              model.channels(),
              model.band(),
              offsetsUs,
              model.design().with(model.design().summary(), true),
              model.windows()));
    }
    return controls;
  }

  private static List<Group> listed(Setting list, List<Group> earlier) {
    List<Group> real = earlier.stream().filter(group -> !group.design().pseudo()).toList();
    if (real.isEmpty()) {
      throw list.error("must follow the groups whose members it pairs; move it to the end");
    }
    if (list.is("all")) {
      return real;
    }
    return list.items().stream()
        .map(
            name ->
                real.stream()
                    .filter(group -> name.is(group.name()))
                    .findFirst()
                    .orElseThrow(
                        () -> name.error("names " + name.text() + ", which is no earlier group")))
        .toList();
  }

  private static void requireAlike(Setting list, Group first, Group other) {
    if (first.subjects().size() != other.subjects().size() || !first.band().equals(other.band())) {
      throw list.error(
          "has the groups %s and %s, which differ in their size or their band; list only groups that are alike"
              .formatted(first.name(), other.name()));
    }
  }
}

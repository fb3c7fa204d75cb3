package dev.phaselock.jobs.alerts;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.groups.MemberPairs;
import dev.phaselock.jobs.groups.Group;
import dev.phaselock.jobs.groups.GroupsFeature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.schemas.avro.InterPlvWindow;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A measure of {@code inter-plv}, as its mean over the pairs of the members who are present.
 *
 * @param channel its place among the group's channels, or {@link Layout#ABSENT} for all
 */
record GroupQuantity(Group group, LockingMeasure measure, int channel) implements Quantity {

  static GroupQuantity parse(Setting item, Setup earlier) {
    List<Group> groups =
        earlier
            .feature(GroupsFeature.class)
            .orElseThrow(() -> item.error("needs a groups section; add one"))
            .groups();
    Group group = Choices.named(item.get("group"), groups, Group::name, "the groups");
    if (group.windows().byMarkers()) {
      throw item.error(
          "needs sliding windows, and the window of "
              + group.name()
              + " is markers; give it a duration");
    }
    return new GroupQuantity(
        group,
        LockingMeasure.parse(
            item.get("measure"), group.design().plv().measures(), "the group's measures"),
        item.get("channel").or(Layout.ABSENT, given -> channel(given, group.channels())));
  }

  private static int channel(Setting given, List<LeadSettings.Name> channels) {
    return IntStream.range(0, channels.size())
        .filter(c -> channels.get(c).matches(given.text()))
        .findFirst()
        .orElseThrow(() -> given.error("is not among the group's channels; add it there"));
  }

  @Override
  public String text() {
    String at = channel == Layout.ABSENT ? "" : " at " + group.channels().get(channel).text();
    return "mean " + measure.column() + " of " + group.band().name() + " between members" + at;
  }

  @Override
  public Scale scale() {
    return measure.scale();
  }

  double value(InterPlvWindow window) {
    int channels = window.getChannels().size();
    MemberPairs pairs =
        new MemberPairs(window.getSubjects().size(), channels, window.getAllChannelPairs());
    return measure.mean(
        window,
        window.getSettled(),
        pairs::forEach,
        (a, b) -> channel == Layout.ABSENT || (a % channels == channel && b % channels == channel));
  }
}

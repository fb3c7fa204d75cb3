package dev.phaselock.cli.dashboard;

import dev.phaselock.cli.dashboard.Health.Level;
import dev.phaselock.cli.plots.Row;
import dev.phaselock.cli.plots.Texts;
import dev.phaselock.schemas.Limits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the latest rows of {@code quality} say about a recording's channels. */
final class ChannelHealth implements Consumer<Row> {
  /** Windows of a second. Blinks fill a few of them, and that asks nothing of an operator. */
  private static final int RECENT_WINDOWS = 20;

  private static final int RECENT = (1 << RECENT_WINDOWS) - 1;

  private final Map<String, Channel> channels = new LinkedHashMap<>();

  private static final class Channel {
    private double startSample = -1;
    private String state = "";

    // One bit for each recent window, with the latest lowest.
    private int judged;
    private int usable;
    private int artefacts;

    boolean is(String name) {
      return state.equals(name);
    }
  }

  @Override
  public void accept(Row row) {
    String name = row.text("channel");
    if (channels.size() == Limits.MAX_CHANNELS && !channels.containsKey(name)) {
      return;
    }
    Channel channel = channels.computeIfAbsent(name, unused -> new Channel());
    // A job that recovers sends its last windows again.
    if (row.number("start_sample") > channel.startSample) {
      channel.startSample = row.number("start_sample");
      channel.state = row.text("state");
      channel.judged = shifted(channel.judged, true);
      channel.usable = shifted(channel.usable, channel.is("good") || channel.is("mains"));
      channel.artefacts = shifted(channel.artefacts, channel.is("artefact"));
    }
  }

  /** Forgets the channels that a changed configuration no longer checks. */
  void keepOnly(Set<String> names) {
    channels.keySet().retainAll(names);
  }

  /** The share of the channels' recent time that is usable, if quality is checked at all. */
  OptionalDouble usableShare() {
    return channels.values().stream()
        .mapToDouble(each -> (double) Integer.bitCount(each.usable) / Integer.bitCount(each.judged))
        .average();
  }

  /**
   * The gravest of what is wrong now, with all of it in the reason.
   *
   * @param down the channels that the events call flat or missing
   */
  Optional<Health> health(List<String> down) {
    List<String> noisy = named(each -> each.is("noisy"));
    List<String> hum = named(each -> each.is("mains"));
    List<String> restless = named(each -> Integer.bitCount(each.artefacts) > RECENT_WINDOWS / 2);
    boolean allBad =
        named(each -> !each.is("noisy") && !each.is("missing") && !each.is("bad")).isEmpty();
    if (allBad && !channels.isEmpty()) {
      String what = noisy.isEmpty() ? "flat, without values or declared bad" : "noisy or flat";
      return Optional.of(
          new Health(
              Level.PROBLEM,
              "no usable channel",
              "every channel is " + what + "; check the reference, the ground and the cable"));
    }
    return Stream.of(
            Health.ofChannels("bad channel", down, "flat or without values; check the electrodes"),
            Health.ofChannels("noisy channel", noisy, "noisy; check the electrodes' contact"),
            Health.ofChannels(
                "artefacts", restless, "artefacts in most of the last 20 s; look at the traces"),
            Health.ofChannels(
                "mains", hum, "more mains hum than signal; check the ground and the cables"))
        .flatMap(Optional::stream)
        .reduce(Health::and);
  }

  private List<String> named(Predicate<Channel> test) {
    return channels.entrySet().stream()
        .filter(each -> test.test(each.getValue()))
        .map(each -> Texts.channel(each.getKey()))
        .toList();
  }

  private static int shifted(int bits, boolean latest) {
    return (bits << 1 | (latest ? 1 : 0)) & RECENT;
  }
}

package dev.phaselock.bridge.file;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parts the channels of one file among the people whom their names mention. */
final class People {
  private record Owned(String person, String channel) {}

  private final Pattern pattern;
  private final boolean namedGroups;

  /** The first group is the person and the second the channel, unless they are named so. */
  People(String regex) {
    pattern = Pattern.compile(regex);
    namedGroups = regex.contains("(?<subject>") && regex.contains("(?<channel>");
  }

  /** Those who have a channel of EEG, in the order of the file. */
  List<String> in(Input input, List<Signal> signals) {
    List<String> people = new ArrayList<>();
    for (Signal signal : signals) {
      owner(signal.name())
          .filter(owned -> ChannelKind.of(owned.channel, signal.type()) == ChannelKind.EEG)
          .ifPresent(owned -> people.add(owned.person));
    }
    if (people.isEmpty()) {
      throw input.error(
          "--people matches none of its channels, such as '%s'; the first group must take the person from the name, and the second the channel"
              .formatted(signals.get(0).name()));
    }
    return people.stream().distinct().toList();
  }

  /** The file as if it held one person's channels, and the triggers that are for that person. */
  Contents of(String person, Input input, Contents whole, List<Signal> signals) {
    boolean ownTriggers =
        signals.stream().anyMatch(each -> isTrigger(each) && belongs(each.name(), person));
    List<Integer> places = new ArrayList<>();
    List<Signal> own = new ArrayList<>();
    for (int i = 0; i < signals.size(); i++) {
      Signal signal = signals.get(i);
      boolean ownerless = owner(signal.name()).isEmpty();
      if (belongs(signal.name(), person) || (isTrigger(signal) && (ownerless || !ownTriggers))) {
        places.add(i);
        own.add(signal.named(channel(signal.name())));
      } else if (ownerless) {
        input.skip(signal.name(), "--people gives it to nobody");
      }
    }
    return new Part(whole, own, places);
  }

  /** The names may be the file's, or those without the person. */
  List<String> channelsOf(String person, List<String> names) {
    List<String> own =
        names.stream()
            .filter(name -> owner(name).isEmpty() || belongs(name, person))
            .map(this::channel)
            .toList();
    return own.isEmpty() ? names : own;
  }

  private boolean isTrigger(Signal signal) {
    return ChannelKind.of(channel(signal.name()), signal.type()) == ChannelKind.TRIGGER;
  }

  private boolean belongs(String name, String person) {
    return owner(name).filter(owned -> owned.person.equals(person)).isPresent();
  }

  private String channel(String name) {
    return owner(name).map(Owned::channel).orElse(name);
  }

  private Optional<Owned> owner(String name) {
    Matcher match = pattern.matcher(name);
    if (!match.matches() && !match.find(0)) {
      return Optional.empty();
    }
    String person =
        Objects.toString(namedGroups ? match.group("subject") : match.group(1), "").strip();
    String channel =
        Objects.toString(namedGroups ? match.group("channel") : match.group(2), "").strip();
    return person.isEmpty() || channel.isEmpty()
        ? Optional.empty()
        : Optional.of(new Owned(person, channel));
  }

  private record Part(Contents whole, List<Signal> signals, List<Integer> places)
      implements Contents {
    @Override
    public String format() {
      return whole.format();
    }

    @Override
    public Timeline timeline(double rateHz) throws IOException {
      return whole.timeline(rateHz);
    }

    @Override
    public boolean countsThroughGaps() {
      return whole.countsThroughGaps();
    }

    @Override
    public boolean usesMarkerColumns() {
      return whole.usesMarkerColumns();
    }

    @Override
    public Rows rows(int[] chosen, double[] factors) throws IOException {
      return whole.rows(Arrays.stream(chosen).map(places::get).toArray(), factors);
    }
  }
}

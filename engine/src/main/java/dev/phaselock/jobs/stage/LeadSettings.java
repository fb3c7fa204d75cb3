package dev.phaselock.jobs.stage;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.schemas.ChannelNames;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The keys {@code channels} and {@code reference}.
 *
 * @param channels empty for all of a recording's channels
 * @param reference empty for none, or for the average
 */
public record LeadSettings(List<Name> channels, List<Name> reference, boolean average) {
  /** The top-level keys that shape the leads. */
  public static final List<String> KEYS = List.of("channels", "reference");

  /** A name as the configuration spells it, and where, such as {@code lab.yaml:3}. */
  public record Name(String text, String place) {
    public static Name of(Setting item) {
      return new Name(item.text(), item.place());
    }

    public boolean matches(String other) {
      return ChannelNames.canonical(text).equals(ChannelNames.canonical(other));
    }
  }

  /** Reads {@link #KEYS} from the top of a configuration. */
  public static LeadSettings parse(Setting root) {
    return parse(root.get("channels"), root.get("reference"));
  }

  public static LeadSettings parse(Setting channels, Setting reference) {
    boolean average = reference.is("average");
    return new LeadSettings(
        !channels.isPresent() || channels.is("all") ? List.of() : names(channels),
        !reference.isPresent() || reference.is("none") || average ? List.of() : names(reference),
        average);
  }

  /** Reads the name of a lead that another section uses, which {@code channels} must then offer. */
  public Name lead(Setting item) {
    if (!channels.isEmpty() && channels.stream().noneMatch(name -> name.matches(item.text()))) {
      throw item.error("names " + item.text() + ", which is not in channels; add it there");
    }
    return Name.of(item);
  }

  private static List<Name> names(Setting list) {
    Set<String> seen = new HashSet<>();
    for (Setting item : list.items()) {
      if (!seen.add(item.text().toLowerCase(Locale.ROOT))) {
        throw item.error("names " + item.text() + " twice; keep one");
      }
    }
    return list.items().stream().map(Name::of).toList();
  }
}

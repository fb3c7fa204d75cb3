package dev.phaselock.jobs.stage;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.schemas.ChannelNames;
import dev.phaselock.schemas.Limits;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The top-level keys that shape the leads.
 *
 * @param channels empty for all of a recording's channels
 * @param reference empty for none, or for the average
 * @param sums the key {@code leads}
 */
public record LeadSettings(
    List<Name> channels,
    List<Name> reference,
    boolean average,
    List<Sum> sums,
    List<Name> bad,
    QualityAction quality) {
  /** Those keys. */
  public static final List<String> KEYS =
      List.of("channels", "reference", "leads", "bad", "quality");

  /** Far beyond any montage, and small enough that no sum overflows. */
  private static final double MAX_WEIGHT = 1e6;

  public LeadSettings(List<Name> channels, List<Name> reference, boolean average) {
    this(channels, reference, average, List.of(), List.of(), QualityAction.FLAG);
  }

  /** A lead that is a weighted sum of channels. */
  public record Sum(Name name, List<Term> terms) {}

  /** One channel of a sum. */
  public record Term(Name channel, double weight) {}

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
    LeadSettings plain = parse(root.get("channels"), root.get("reference"));
    List<Sum> sums = sums(root.get("leads"));
    Setting bad = root.get("bad");
    for (Setting list : List.of(root.get("reference"), bad)) {
      for (Setting item :
          list.isPresent() && !list.isEmptyList() ? list.items() : List.<Setting>of()) {
        requireChannel(item, item.text(), sums);
      }
    }
    Setting quality = root.get("quality");
    Setting action =
        quality.isMap() || quality.is("") ? quality.allowing("action").get("action") : quality;
    return new LeadSettings(
        plain.channels,
        plain.reference,
        plain.average,
        sums,
        bad.isPresent() && !bad.isEmptyList() ? names(bad) : List.of(),
        action.or(QualityAction.FLAG, given -> given.choice(QualityAction.class)));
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

  private static List<Sum> sums(Setting section) {
    List<Sum> sums = new ArrayList<>();
    if (section.entries().size() > Limits.MAX_CHANNELS) {
      throw section.error("has more than the limit of " + Limits.MAX_CHANNELS + " leads");
    }
    Set<String> seen = new HashSet<>();
    section
        .entries()
        .forEach(
            (name, weights) -> {
              if (!seen.add(ChannelNames.canonical(name))) {
                throw weights.error("is given twice; keep one");
              }
              sums.add(new Sum(new Name(name, weights.place()), terms(weights)));
            });
    section
        .entries()
        .forEach(
            (name, weights) ->
                terms(weights)
                    .forEach(term -> requireChannel(weights, term.channel().text(), sums)));
    return List.copyOf(sums);
  }

  /** A list of channels stands for their mean. */
  private static List<Term> terms(Setting weights) {
    if (weights.isList()) {
      List<Name> channels = names(weights);
      return channels.stream().map(name -> new Term(name, 1.0 / channels.size())).toList();
    }
    List<Term> terms = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    weights
        .entries()
        .forEach(
            (channel, weight) -> {
              if (!seen.add(channel.toLowerCase(Locale.ROOT))) {
                throw weight.error("is given twice; keep one");
              }
              if (Math.abs(weight.number()) > MAX_WEIGHT) {
                throw weight.error("is " + weight.text() + "; a weight is at most a million");
              }
              if (weight.number() != 0) {
                terms.add(new Term(new Name(channel, weight.place()), weight.number()));
              }
            });
    if (terms.isEmpty()) {
      throw weights.error("has no channel with a weight; write it as {C3: 1, Cz: -0.5}");
    }
    return List.copyOf(terms);
  }

  private static void requireChannel(Setting where, String name, List<Sum> sums) {
    for (Sum sum : sums) {
      if (sum.name().text().equalsIgnoreCase(name)) {
        throw where.error(
            "names %s, which is defined in leads; name a recorded channel here, and give no lead a channel's name"
                .formatted(name));
      }
    }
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

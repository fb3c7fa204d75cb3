package dev.phaselock.jobs.analytic;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.analytic.Notch;
import java.util.List;
import java.util.stream.Stream;

/** Reads the bands and the notch of the {@code analytic} section. */
final class BandSettings {
  private static final double LOWEST_MAINS_HZ = 15;
  private static final int MAX_MAINS = 10;
  private static final int MAX_ALIASES = 20;

  private BandSettings() {}

  /** A band by its name, by its edges or by its centre. */
  static Band band(Setting item) {
    if (!item.isMap()) {
      return standard(item);
    }
    item.allowing("name", "low", "high", "center", "pass", "stop", "order");
    boolean hasEdges = has(item, "low", "high");
    boolean hasCenter = has(item, "center", "pass", "stop", "order");
    if (hasEdges && hasCenter) {
      throw item.error(
          "has a band with edges and a centre; give low and high, or center, pass and stop");
    }
    return hasEdges ? byEdges(item) : hasCenter ? byCenter(item) : standard(item.get("name"));
  }

  private static boolean has(Setting item, String... keys) {
    return Stream.of(keys).anyMatch(key -> item.get(key).isPresent());
  }

  private static Band standard(Setting name) {
    String text = name.text();
    return Band.STANDARD.stream()
        .filter(band -> name.is(band.name()))
        .findFirst()
        .map(band -> Band.between(text, band.lowHz(), band.highHz()))
        .orElseThrow(
            () ->
                name.error(
                    "names the band '%s'; choose from %s, or give its edges, as in {name: mu, low: 9, high: 12}"
                        .formatted(
                            text,
                            String.join(", ", Band.STANDARD.stream().map(Band::name).toList()))));
  }

  private static Band byEdges(Setting item) {
    double lowHz = item.get("low").number();
    double highHz = item.get("high").positive();
    if (lowHz < Band.LOWEST_EDGE_HZ) {
      throw item.get("low")
          .error(
              "is %s; give %s Hz or more, or give a slower band by center, pass and stop"
                  .formatted(item.get("low").text(), Numbers.plain(Band.LOWEST_EDGE_HZ)));
    }
    if (highHz <= lowHz) {
      throw item.get("high").error("is " + item.get("high").text() + "; it must be above low");
    }
    String edges = Numbers.plain(lowHz) + "-" + Numbers.plain(highHz) + "Hz";
    return Band.between(item.get("name").or(edges, Setting::text), lowHz, highHz);
  }

  private static Band byCenter(Setting item) {
    Band band =
        new Band(
            item.get("name").text(),
            item.get("center").positive(),
            item.get("pass").positive(),
            item.get("stop").positive(),
            item.get("order").or(0, order -> order.integer(1, Band.MAX_ORDER)));
    if (band.stopHz() <= band.passHz() || band.stopHz() > Band.MAX_STOP_PER_PASS * band.passHz()) {
      throw item.get("stop")
          .error("must be above pass, and at most " + Band.MAX_STOP_PER_PASS + " times as large");
    }
    if (band.passHz() >= band.centerHz()) {
      throw item.get("pass")
          .error(
              "is not below center, so the band would reach below 0 Hz; pass and stop are half-widths, not edges");
    }
    return band;
  }

  /** A listed harmonic adds nothing to its fundamental. */
  static Notch notch(Setting section) {
    Setting list = section.get("notch");
    Setting aliases = section.get("notch-aliases");
    if (!list.isPresent() || Stream.of("none", "off", "false").anyMatch(list::is)) {
      if (aliases.isPresent()) {
        throw aliases.error("has no effect without notch; add notch: 50 or notch: 60");
      }
      return Notch.NONE;
    }
    if (list.items().size() > MAX_MAINS) {
      throw list.error("has more than the limit of " + MAX_MAINS + " frequencies");
    }
    List<Double> all = list.items().stream().map(BandSettings::mainsHz).distinct().toList();
    return new Notch(
        all.stream()
            .filter(hertz -> all.stream().noneMatch(lower -> lower < hertz && hertz % lower == 0))
            .toList(),
        aliases.or(Notch.USUAL_ALIASES, highest -> highest.integer(1, MAX_ALIASES)));
  }

  private static double mainsHz(Setting item) {
    if (item.number() < LOWEST_MAINS_HZ) {
      throw item.error(
          "is %s; give the mains frequency, such as 50 or 60, and at least %s"
              .formatted(item.text(), Numbers.plain(LOWEST_MAINS_HZ)));
    }
    return item.number();
  }
}

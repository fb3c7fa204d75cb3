package dev.phaselock.jobs.causal;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.LeadSettings.Name;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The parsed {@code causal} section.
 *
 * @param channels absent for all leads
 * @param predictors absent for all leads
 */
public record CausalSettings(
    String place,
    Optional<List<Name>> channels,
    Optional<List<Name>> predictors,
    Band band,
    Duration ahead,
    Duration hop,
    Optional<TriggerSettings> trigger) {
  /** Work and state grow with the leads, and with the square of the predictors. */
  static final int MAX_LEADS = 64;

  static final Duration MAX_HORIZON = Duration.ofSeconds(1);
  private static final double LEAST_WIDTH_HZ = 0.5;

  static CausalSettings parse(Setting section, LeadSettings leads) {
    section.allowing("channels", "predictors", "band", "ahead", "hop", "trigger");
    Setting predictors = section.get("predictors");
    return new CausalSettings(
        section.place(),
        names(section.get("channels"), leads),
        predictors.is("none") ? Optional.of(List.of()) : names(predictors, leads),
        band(section.get("band")),
        zeroOrUpTo(section.get("ahead"), Duration.ZERO, MAX_HORIZON),
        section.get("hop").or(Duration.ofMillis(25), hop -> hop.durationUpTo(Duration.ofHours(1))),
        Optional.of(section.get("trigger")).filter(Setting::isPresent).map(TriggerSettings::parse));
  }

  CausalSettings withMaxError(double maxErrorDeg) {
    TriggerSettings gated = trigger.orElse(TriggerSettings.DEFAULT).withMaxError(maxErrorDeg);
    return new CausalSettings(place, channels, predictors, band, ahead, hop, Optional.of(gated));
  }

  static Duration zeroOrUpTo(Setting setting, Duration fallback, Duration longest) {
    return setting.or(
        fallback, given -> given.duration().isZero() ? Duration.ZERO : given.durationUpTo(longest));
  }

  private static Optional<List<Name>> names(Setting list, LeadSettings leads) {
    if (!list.isPresent() || list.is("all")) {
      return Optional.empty();
    }
    if (list.items().size() > MAX_LEADS) {
      throw list.error("has more than the limit of " + MAX_LEADS + " channels");
    }
    List<Name> names = new ArrayList<>();
    for (Setting item : list.items()) {
      if (names.stream().anyMatch(name -> name.matches(item.text()))) {
        throw item.error("names " + item.text() + " twice; keep one");
      }
      names.add(leads.lead(item));
    }
    return Optional.of(List.copyOf(names));
  }

  private static Band band(Setting band) {
    if (!band.isMap()) {
      String name = band.text();
      return Band.STANDARD.stream()
          .filter(standard -> band.is(standard.name()))
          .findFirst()
          .map(standard -> Band.between(name, standard.lowHz(), standard.highHz()))
          .orElseThrow(
              () ->
                  band.error(
                      "is '%s'; choose from %s, or give edges, as in {low: 9, high: 12}"
                          .formatted(
                              name,
                              String.join(", ", Band.STANDARD.stream().map(Band::name).toList()))));
    }
    band.allowing("name", "low", "high");
    double lowHz = band.get("low").number();
    double highHz = band.get("high").number();
    if (lowHz < Band.LOWEST_EDGE_HZ) {
      throw band.get("low").error("must be at least " + Numbers.plain(Band.LOWEST_EDGE_HZ) + " Hz");
    }
    // Width in hertz bounds the filter's length in seconds, and relative width bounds it in cycles.
    double leastHighHz = Math.max(lowHz + LEAST_WIDTH_HZ, 1.05 * lowHz);
    if (highHz < leastHighHz || highHz > 10 * lowHz) {
      throw band.get("high")
          .error("must be at least 0.5 Hz and 5% above low, and at most ten times low");
    }
    String edges = Numbers.plain(lowHz) + "-" + Numbers.plain(highHz) + "Hz";
    return Band.between(band.get("name").or(edges, Setting::text), lowHz, highHz);
  }
}

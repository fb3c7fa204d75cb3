package dev.phaselock.jobs.ssvep;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.ssvep.Flicker;
import dev.phaselock.dsp.ssvep.Parameters;
import dev.phaselock.dsp.ssvep.Target;
import dev.phaselock.dsp.ssvep.Tuning;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.schemas.ChannelNames;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One subject's calibration, and all that it is valid for.
 *
 * @param settings see {@link #settings(Paradigm.Trials, LeadSettings)}
 * @param calibration figures for whoever reads the file; decoding ignores them
 */
public record Model(
    String subject,
    double rateHz,
    List<String> channels,
    Map<String, String> settings,
    Map<String, Object> calibration,
    Parameters parameters) {
  /** The subject of a pooled model, which decodes whoever has no model of their own. */
  public static final String ANYONE = "";

  /** Every setting that a model depends on, in words that do not vary with how it was typed. */
  public static Map<String, String> settings(Paradigm.Trials trials, LeadSettings leads) {
    Tuning tuning = trials.tuning();
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("method", trials.method().name());
    settings.put("latency", milliseconds(trials.latency()));
    settings.put("window", milliseconds(trials.window()));
    settings.put("reference", reference(leads));
    for (LeadSettings.Sum sum : leads.sums()) {
      String name = ChannelNames.canonical(sum.name().text());
      if (leads.channels().isEmpty()
          || leads.channels().stream()
              .anyMatch(each -> ChannelNames.canonical(each.text()).equals(name))) {
        settings.put("lead " + name, describe(sum));
      }
    }
    settings.put("harmonics", String.valueOf(tuning.harmonics()));
    settings.put("spatial", tuning.spatial().name().toLowerCase(Locale.ROOT));
    settings.put("equal-spacing", String.valueOf(tuning.equalSpacing()));
    settings.put("refresh", Numbers.plain(tuning.refreshHz()));
    settings.put("feedback", Numbers.plain(tuning.feedback()));
    settings.put("targets", String.join(", ", trials.ids()));
    for (Target target : trials.targets()) {
      settings.put(
          "target " + target.id(),
          target.flickers().stream().map(Model::describe).collect(Collectors.joining(" and ")));
    }
    return settings;
  }

  private static String milliseconds(Duration duration) {
    return Numbers.plain(1000 * SampleClock.seconds(duration)) + "ms";
  }

  private static String reference(LeadSettings leads) {
    if (leads.reference().isEmpty()) {
      return leads.average() ? "average" : "none";
    }
    return leads.reference().stream()
        .map(name -> ChannelNames.canonical(name.text()))
        .sorted()
        .toList()
        .toString();
  }

  private static String describe(LeadSettings.Sum sum) {
    return sum.terms().stream()
        .map(
            term ->
                ChannelNames.canonical(term.channel().text()) + ": " + Numbers.plain(term.weight()))
        .sorted()
        .collect(Collectors.joining(", "));
  }

  private static String describe(Flicker flicker) {
    double degrees =
        Math.floorMod(Math.round(Math.toDegrees(flicker.phaseRad()) * 1000), 360_000) / 1000.0;
    return Numbers.plain(flicker.frequencyHz()) + " Hz at " + Numbers.plain(degrees) + " deg";
  }
}

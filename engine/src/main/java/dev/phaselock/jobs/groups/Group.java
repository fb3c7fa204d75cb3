package dev.phaselock.jobs.groups;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.groups.Alignment;
import dev.phaselock.dsp.groups.GroupDesign;
import dev.phaselock.dsp.groups.MarkedWindow;
import dev.phaselock.dsp.groups.MemberPairs;
import dev.phaselock.dsp.groups.Stretch;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.summary.SummaryDesign;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.locking.internal.PlvWindows;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.UnsuitableException;
import dev.phaselock.jobs.summary.SummaryFeature;
import dev.phaselock.schemas.Floats;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.avro.MemberSpan;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * One item of the {@code groups} section.
 *
 * @param offsetsUs what is added to a member's wall times, where anything is
 */
public record Group(
    String name,
    List<String> subjects,
    List<LeadSettings.Name> channels,
    Band band,
    Map<String, Long> offsetsUs,
    GroupDesign design,
    PlvWindows windows) {

  /** With the design's sliding windows. */
  public Group(
      String name,
      List<String> subjects,
      List<LeadSettings.Name> channels,
      Band band,
      Map<String, Long> offsetsUs,
      GroupDesign design) {
    this(
        name,
        subjects,
        channels,
        band,
        offsetsUs,
        design,
        new PlvWindows(
            Duration.of(design.windowUs(), ChronoUnit.MICROS),
            Duration.of(design.hopUs(), ChronoUnit.MICROS),
            true,
            List.of(),
            Duration.ZERO));
  }

  private enum Pairing {
    MATCHING,
    ALL
  }

  static Group parse(Setting item, AnalyticFeature analytic, Setup earlier) {
    item.allowing(
        "name",
        "subjects",
        "channels",
        "band",
        "window",
        "hop",
        "pairs",
        "offsets",
        "measures",
        "markers",
        "length");
    String name = item.get("name").text();
    if (name.length() > Limits.MAX_NAME_CHARS) {
      throw item.get("name").error("is longer than " + Limits.MAX_NAME_CHARS + " characters");
    }
    List<String> subjects =
        distinct(item.get("subjects"), String::equals).stream().map(Setting::text).toList();
    if (subjects.size() < 2) {
      throw item.get("subjects").error("names only one subject; a group needs two or more");
    }
    List<LeadSettings.Name> channels = channels(item.get("channels"), earlier.leads());
    Band band = band(item.get("band"), analytic.bands());
    Pairing pairing = item.get("pairs").or(Pairing.MATCHING, given -> given.choice(Pairing.class));
    Set<Measure> inherited =
        earlier.feature(PlvFeature.class).map(PlvFeature::measures).orElse(Set.of());
    PlvWindows windows = PlvWindows.parse(item);
    boolean byMarkers = windows.byMarkers();
    long waitUs =
        microseconds(earlier.timing().maxSkew())
            + (byMarkers ? microseconds(earlier.timing().maxMarkerDelay()) : 0);
    try {
      GroupDesign design =
          GroupDesign.of(
              new MemberPairs(subjects.size(), channels.size(), pairing == Pairing.ALL),
              item.get("measures").or(inherited, PlvFeature::measures),
              band,
              new GroupDesign.Lengths(
                  byMarkers ? 0 : Math.max(1, microseconds(windows.window())),
                  microseconds(windows.hop()),
                  waitUs + delayUs(analytic, band)));
      List<String> names = channels.stream().map(LeadSettings.Name::text).toList();
      SummaryDesign summary =
          earlier
              .feature(SummaryFeature.class)
              .map(feature -> feature.design(design.plv(), band, 1e6, names))
              .orElse(null);
      return new Group(
          name,
          subjects,
          channels,
          band,
          offsets(item, subjects),
          design.with(summary, false),
          windows);
    } catch (IllegalArgumentException | UnsuitableException e) {
      throw item.error("has a group " + name + " that cannot be measured: " + e.getMessage());
    }
  }

  /** Gives a member's span to this group's alignment. */
  public void deliver(MemberSpan span, Alignment alignment, long nowMs) {
    int member = subjects.indexOf(span.getSubject());
    if (span.getPhasors().isEmpty()) {
      alignment.end(member, span.getRecording(), nowMs);
      return;
    }
    boolean[] settled = new boolean[span.getSettled().size()];
    for (int i = 0; i < settled.length; i++) {
      settled[i] = span.getSettled().get(i);
    }
    Stretch stretch =
        new Stretch(
            span.getFirstRow(),
            settled.length / channels.size(),
            span.getFresh(),
            Floats.array(span.getPhasors()),
            Floats.array(span.getAmplitudeUv()),
            settled,
            IntStream.range(0, span.getWindowLabels().size())
                .mapToObj(
                    i ->
                        new MarkedWindow(
                            span.getWindowStartsUs().get(i),
                            span.getWindowLengthsUs().get(i),
                            span.getWindowLabels().get(i)))
                .toList());
    if (span.getTrial()) {
      alignment.addTrial(member, span.getRecording(), stretch, nowMs);
    } else {
      alignment.add(member, span.getRecording(), stretch, nowMs);
    }
  }

  public long offsetUs(String subject) {
    return offsetsUs.getOrDefault(subject, 0L);
  }

  private static List<Setting> distinct(Setting list, BiPredicate<String, String> same) {
    List<Setting> items = new ArrayList<>();
    for (Setting item : list.items()) {
      if (items.stream().anyMatch(earlier -> same.test(earlier.text(), item.text()))) {
        throw item.error("names " + item.text() + " twice; keep one");
      }
      items.add(item);
    }
    return items;
  }

  private static List<LeadSettings.Name> channels(Setting list, LeadSettings leads) {
    if (list.isPresent() && !list.is("all")) {
      return distinct(list, String::equalsIgnoreCase).stream().map(leads::lead).toList();
    }
    if (leads.channels().isEmpty()) {
      throw list.error("must name the channels that every member has, such as [Cz, Pz]");
    }
    return leads.channels();
  }

  private static Band band(Setting name, List<Band> bands) {
    if (!name.isPresent() && bands.size() == 1) {
      return bands.get(0);
    }
    return bands.stream()
        .filter(band -> name.is(band.name()))
        .findFirst()
        .orElseThrow(
            () ->
                name.error(
                    "must name one of analytic.bands: "
                        + String.join(", ", bands.stream().map(Band::name).toList())));
  }

  private static Map<String, Long> offsets(Setting item, List<String> subjects) {
    Map<String, Long> offsetsUs = new HashMap<>();
    item.get("offsets")
        .entries()
        .forEach(
            (subject, offset) -> {
              if (!subjects.contains(subject)) {
                throw offset.error("is no member; choose from " + String.join(", ", subjects));
              }
              offsetsUs.put(subject, microseconds(offset.signedDuration()));
            });
    return offsetsUs;
  }

  /**
   * A member's rows trail its samples by the band's delay, while one who ends gives all at once.
   * The delay hardly depends on the rate; a quarter more covers that.
   */
  private static long delayUs(AnalyticFeature analytic, Band band) {
    double rateHz = 128 * band.stopHz() + 4 * band.centerHz();
    Layout typical = new Layout("", "a typical recording", rateHz, List.of(), Duration.ZERO);
    return Math.round(1.25e6 * (double) analytic.design(band, typical).maxDelaySamples() / rateHz);
  }

  private static long microseconds(Duration duration) {
    return duration.toNanos() / 1000;
  }
}

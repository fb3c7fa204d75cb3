package dev.phaselock.jobs.analytic;

import dev.phaselock.bridge.text.Numbers;
import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The parsed {@code analytic} section. */
public final class AnalyticFeature implements Feature {
  private static final int MAX_BANDS = 100;
  private static final int MAX_ENSEMBLE = 10_000;

  /**
   * Delays in seconds hardly depend on the rate, so they are stated for this many samples per stop
   * edge.
   */
  private static final int TYPICAL_RATE_PER_STOP = 128;

  private record Entry(Band band, String place, PerRate<AnalyticDesign> designs) {}

  private final List<Entry> entries = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final boolean emit;

  public AnalyticFeature(Setting section) {
    this(section, ensemble(section), section.get("emit").or(true, Setting::flag));
  }

  /** The section with other values for two of its keys. */
  public AnalyticFeature(Setting section, int ensemble, boolean emit) {
    section.allowing("bands", "ensemble", "lookahead", "seed", "emit");
    Setting lookahead = section.get("lookahead");
    AnalyticDesign.Spec spec =
        new AnalyticDesign.Spec(
            ensemble,
            !lookahead.isPresent() || lookahead.is("auto")
                ? null
                : lookahead.durationUpTo(Duration.ofDays(1)),
            section.get("seed").or(0, seed -> seed.integer(0, Integer.MAX_VALUE)));
    this.emit = emit;
    List<Setting> items = section.get("bands").items();
    if (items.size() > MAX_BANDS) {
      throw section.get("bands").error("has more than the limit of " + MAX_BANDS + " bands");
    }
    for (Setting item : items) {
      Band band = band(item);
      if (bands().stream().anyMatch(other -> other.name().equalsIgnoreCase(band.name()))) {
        throw item.error("has two bands named " + band.name() + "; rename one");
      }
      entries.add(
          new Entry(
              band, item.place(), new PerRate<>(rateHz -> new AnalyticDesign(band, spec, rateHz))));
      notes.add(note(item, band, spec));
      if (band.stopHz() > band.centerHz()) {
        notes.add(
            "Warning: band "
                + band.name()
                + " reaches below 0 Hz, so offsets and drift leak into it.");
      }
    }
  }

  /** The number of filters that the section asks for. */
  public static int ensemble(Setting section) {
    return section.get("ensemble").or(100, size -> size.integer(1, MAX_ENSEMBLE));
  }

  public List<Band> bands() {
    return entries.stream().map(Entry::band).toList();
  }

  /** One band's filters for a recording, which is refused if the band does not fit it. */
  public AnalyticDesign design(Band band, Layout layout) {
    Entry entry = entries.get(bands().indexOf(band));
    layout.requireBelowNyquist(
        entry.place(),
        "the upper edge of band " + band.name() + " at",
        band.centerHz() + band.stopHz());
    return layout.fit(
        entry.place(), "band " + band.name(), () -> entry.designs().get(layout.rateHz()));
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public Stage open(Layout layout, Output output) {
    return Stages.each(
        entries,
        entry ->
            layout.fit(
                entry.place(),
                "band " + entry.band().name(),
                () -> new AnalyticStage(design(entry.band(), layout), emit, layout, output)));
  }

  private static Band band(Setting item) {
    item.allowing("name", "center", "pass", "stop", "order");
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

  private static String note(Setting item, Band band, AnalyticDesign.Spec spec) {
    AnalyticDesign design;
    try {
      design =
          new AnalyticDesign(
              band,
              new AnalyticDesign.Spec(1, spec.lookahead(), 0),
              TYPICAL_RATE_PER_STOP * band.stopHz());
    } catch (IllegalArgumentException e) {
      throw item.error("has a band " + band.name() + " that cannot be built: " + e.getMessage());
    }
    String delay =
        String.format(
            Locale.ROOT,
            "Band %s (%s ± %s Hz): results follow their samples by %.1f to %.1f s, and settle %.1f s from a segment's edges.",
            band.name(),
            Numbers.plain(band.centerHz()),
            Numbers.plain(band.passHz()),
            design.lookaheadSamples() / design.rateHz(),
            design.maxDelaySamples() / design.rateHz(),
            design.settlingSamples() / design.rateHz());
    if (design.lookaheadSamples() >= design.settlingSamples()) {
      return delay;
    }
    return delay
        + String.format(
            Locale.ROOT,
            " Warning: so short a lookahead leaves errors of up to %.0f%% RMS, in settled rows too.",
            Math.ceil(100 * design.truncationError()));
  }
}

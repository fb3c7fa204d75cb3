package dev.phaselock.jobs.locking;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.locking.Measure;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.locking.internal.ListedPairs;
import dev.phaselock.jobs.locking.internal.PlvWindows;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parsed {@code plv} section. */
public final class PlvFeature implements Feature {
  /** Takes the windows of a recording in place of the topic. */
  public interface Listener {
    /** Takes one window, whose leads have these names. */
    void window(
        AnalyticDesign filters,
        PlvDesign design,
        List<String> names,
        String label,
        PlvReading reading);
  }

  private final String place;
  private final AnalyticFeature analytic;
  private final ListedPairs listed;
  private final Set<Measure> measures;
  private final PlvWindows windows;

  public PlvFeature(Setting section, Setup earlier) {
    section.allowing("pairs", "window", "hop", "measures", "markers", "length");
    place = section.place();
    analytic = analytic(section, earlier);
    listed = ListedPairs.parse(section.get("pairs"), earlier.leads());
    measures = section.get("measures").or(Set.of(), PlvFeature::measures);
    windows = PlvWindows.parse(section);
  }

  /** The section that names the bands, without which this one is refused. */
  public static AnalyticFeature analytic(Setting section, Setup earlier) {
    return earlier
        .feature(AnalyticFeature.class)
        .orElseThrow(
            () -> section.error("needs an analytic section, which names the bands; add one"));
  }

  /** Reads a {@code measures} key. The PLV itself may be named, and is always measured. */
  public static Set<Measure> measures(Setting list) {
    if (list.is("all")) {
      return EnumSet.allOf(Measure.class);
    }
    Set<Measure> named = EnumSet.noneOf(Measure.class);
    list.items().stream().filter(item -> !item.is("plv")).forEach(item -> named.add(measure(item)));
    return named;
  }

  /** It may be spelled as its column is, too. */
  private static Measure measure(Setting item) {
    return Arrays.stream(Measure.values())
        .filter(measure -> item.is(measure.column()))
        .findFirst()
        .orElseGet(() -> item.choice(Measure.class));
  }

  public static Duration window(Setting section) {
    return PlvWindows.window(section);
  }

  public static Duration hop(Setting section) {
    return PlvWindows.hop(section);
  }

  public Set<Measure> measures() {
    return measures;
  }

  public boolean byMarkers() {
    return windows.byMarkers();
  }

  /** The pairs that are measured in a recording. */
  public Pairs pairs(Layout layout) {
    return listed.pairs(layout);
  }

  /** The names of its leads, as the results spell them. */
  public List<String> names(Layout layout) {
    return listed.leadNames(layout);
  }

  /** Version 2 knows of epochs. */
  @Override
  public int stateVersion() {
    return 2;
  }

  @Override
  public Stage open(Layout layout, Output output) {
    return open(layout, output, null);
  }

  /** With a listener, the stage gives it every window, and emits no records and no events. */
  public Stage open(Layout layout, Output output, @Nullable Listener listener) {
    Pairs pairs = pairs(layout);
    List<String> names = names(layout);
    return Stages.each(
        pairs.count() == 0 ? List.of() : analytic.bands(),
        band -> {
          AnalyticDesign filters = analytic.design(band, layout);
          PlvRecords records = new PlvRecords(layout, names, filters, pairs, output, listener);
          return layout.fit(place, "plv of band " + band.name(), () -> stage(records));
        });
  }

  private Stage stage(PlvRecords records) {
    Band band = records.filters().band();
    double rateHz = records.filters().rateHz();
    int step = records.filters().step();
    MarkerPlvStage byMarkers =
        new MarkerPlvStage(
            PlvDesign.forAnyWindow(records.pairs(), measures, band, rateHz, step),
            windows,
            records);
    if (windows.byMarkers()) {
      return byMarkers;
    }
    long windowSamples = SampleClock.samples(windows.window(), rateHz);
    long hopSamples = SampleClock.samples(windows.hop(), rateHz);
    if (hopSamples < 1) {
      throw new IllegalArgumentException("the hop is shorter than a sample");
    }
    return new SlidingOrEpochStage(
        new PlvStage(
            PlvDesign.forWindow(records.pairs(), measures, band, rateHz, step, windowSamples),
            windowSamples,
            hopSamples,
            records),
        byMarkers);
  }
}

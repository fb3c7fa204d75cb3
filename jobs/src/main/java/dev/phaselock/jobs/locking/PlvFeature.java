package dev.phaselock.jobs.locking;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvMeter;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The parsed {@code plv} section. */
public final class PlvFeature implements Feature {
  private static final Duration LONGEST = Duration.ofDays(1);
  private static final long MAX_WINDOW_VALUES = 1 << 23;

  /** All pairs of 1024 channels, whose record still fits a topic with every measure. */
  private static final int MAX_PAIRS = 1 << 19;

  private final String place;
  private final AnalyticFeature analytic;
  private final List<LeadSettings.Name> listed = new ArrayList<>();
  private final Duration window;
  private final Duration hop;

  public PlvFeature(Setting section, Setup earlier) {
    section.allowing("pairs", "window", "hop");
    place = section.place();
    analytic =
        earlier
            .feature(AnalyticFeature.class)
            .orElseThrow(
                () -> section.error("needs an analytic section, which names the bands; add one"));
    Setting pairs = section.get("pairs");
    if (pairs.isPresent() && !pairs.is("all")) {
      for (Setting pair : pairs.items()) {
        if (pair.items().size() != 2) {
          throw pair.error("must be 'all', or pairs of channels such as [[C3, C4]]");
        }
        pair.items().forEach(name -> listed.add(earlier.leads().lead(name)));
      }
    }
    window = section.get("window").or(Duration.ofSeconds(4), given -> given.durationUpTo(LONGEST));
    hop = section.get("hop").or(Duration.ofSeconds(1), given -> given.durationUpTo(LONGEST));
  }

  @Override
  public Stage open(Layout layout, Output output) {
    Pairs pairs = new Pairs(layout.leads().size(), listed.stream().map(layout::lead).toList());
    List<String> names = new ArrayList<>(layout.leads());
    listed.forEach(name -> names.set(layout.lead(name), name.text()));
    return Stages.each(
        pairs.count() == 0 ? List.of() : analytic.bands(),
        band -> {
          AnalyticDesign filters = analytic.design(band, layout);
          PlvMeter.Design design = layout.fit(place, "plv", () -> design(pairs, filters));
          return new PlvStage(design, filters, List.copyOf(names), layout, output);
        });
  }

  private PlvMeter.Design design(Pairs pairs, AnalyticDesign filters) {
    long windowSamples = SampleClock.samples(window, filters.rateHz());
    long hopSamples = SampleClock.samples(hop, filters.rateHz());
    if (hopSamples < 1) {
      throw new IllegalArgumentException("the hop is shorter than a sample");
    }
    if (windowSamples < 2L * filters.step()) {
      throw new IllegalArgumentException(
          "the window holds fewer than two values of band "
              + filters.band().name()
              + "; lengthen it");
    }
    if (pairs.count() > MAX_PAIRS
        || windowSamples / filters.step() * pairs.leads() > MAX_WINDOW_VALUES) {
      throw new IllegalArgumentException(
          "the limits are %d pairs and %d analytic values in a window; name fewer channels, or shorten the window"
              .formatted(MAX_PAIRS, MAX_WINDOW_VALUES));
    }
    return new PlvMeter.Design(pairs, windowSamples, hopSamples, filters.step());
  }
}

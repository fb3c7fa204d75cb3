package dev.phaselock.jobs.summary;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.analytic.AnalyticDesign;
import dev.phaselock.dsp.analytic.Band;
import dev.phaselock.dsp.locking.Pairs;
import dev.phaselock.dsp.locking.PlvDesign;
import dev.phaselock.dsp.summary.SummaryDesign;
import dev.phaselock.jobs.analytic.AnalyticFeature;
import dev.phaselock.jobs.locking.PlvFeature;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Setup;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parsed {@code summary} section. Its stage serves {@code plv}, and its designs the groups. */
public final class SummaryFeature implements Feature {
  private enum Windows {
    SETTLED,
    ALL
  }

  private final String place;
  private final Regions regions;
  private final SummaryDesign.Selection selection;
  private final @Nullable PlvFeature plv;
  private final @Nullable AnalyticFeature analytic;

  SummaryFeature(Setting section, Setup earlier) {
    section.allowing("regions", "labels", "windows");
    place = section.place();
    regions = new Regions(section.get("regions"), earlier.leads());
    Windows windows =
        section.get("windows").or(Windows.SETTLED, given -> given.choice(Windows.class));
    selection =
        new SummaryDesign.Selection(
            windows == Windows.SETTLED, new SummaryLabels(section.get("labels")));
    plv = earlier.feature(PlvFeature.class).orElse(null);
    analytic = earlier.feature(AnalyticFeature.class).orElse(null);
  }

  /**
   * Throws {@link IllegalArgumentException} with the reason if the summary is beyond a limit.
   *
   * @param channels the names of the leads, which repeat for each member of a group
   */
  public SummaryDesign design(PlvDesign measured, Band band, double rateHz, List<String> channels) {
    return new SummaryDesign(
        measured, band, rateHz, regions.between(measured.pairs(), channels), selection);
  }

  /** Its state begins with that of a stage of {@code plv}. The rest has a version of its own. */
  @Override
  public int stateVersion() {
    return plv == null ? 1 : plv.stateVersion();
  }

  @Override
  public Stage open(Layout layout, Output output) {
    regions.require(layout);
    PlvFeature windows = plv;
    if (windows == null || analytic == null) {
      return new Stages(List.of());
    }
    Pairs pairs = windows.pairs(layout);
    List<String> names = windows.names(layout);
    Map<String, SummaryDesign> designs = new LinkedHashMap<>();
    for (Band band : analytic.bands()) {
      AnalyticDesign filters = analytic.design(band, layout);
      designs.put(
          band.name(),
          layout.fit(
              place,
              "summary of band " + band.name(),
              () ->
                  design(
                      PlvDesign.forAnyWindow(
                          pairs, windows.measures(), band, layout.rateHz(), filters.step()),
                      band,
                      layout.rateHz(),
                      names)));
    }
    SummaryStage summary = new SummaryStage(designs, names, layout, output);
    return new Stages(List.of(windows.open(layout, output, summary), summary));
  }
}

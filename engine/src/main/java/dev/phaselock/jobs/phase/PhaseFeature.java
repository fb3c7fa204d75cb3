package dev.phaselock.jobs.phase;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.phase.PhaseDesign;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Frequencies;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.Stage;
import java.time.Duration;
import java.util.List;

/** The parsed {@code phase} section. */
public final class PhaseFeature implements Feature {
  private static final Duration LONGEST = Duration.ofDays(1);
  private static final int DEFAULT_PEAKS = 3;
  private static final int MAX_PEAKS = 100;

  private final String place;
  private final Frequencies frequencies;
  private final PhaseDesign.Spec spec;
  private final PerRate<PhaseDesign> designs;

  public PhaseFeature(Setting section) {
    section.allowing("frequencies", "window", "hop", "mode", "peaks", "detrend");
    place = section.place();
    PhaseDesign.Mode mode =
        section
            .get("mode")
            .or(PhaseDesign.Mode.EXACT, given -> given.choice(PhaseDesign.Mode.class));
    boolean peaks = mode == PhaseDesign.Mode.PEAKS;
    if (!peaks && section.get("peaks").isPresent()) {
      throw section
          .get("peaks")
          .error("counts only with 'mode: peaks'; set that mode, or remove the key");
    }
    Setting list = section.get("frequencies");
    frequencies =
        peaks && !list.isPresent() ? new Frequencies(List.of(), place) : Frequencies.parse(list);
    spec =
        new PhaseDesign.Spec(
            peaks ? List.of() : frequencies.hertz(),
            section.get("window").or(Duration.ofSeconds(2), window -> window.durationUpTo(LONGEST)),
            section.get("hop").or(Duration.ofMillis(250), hop -> hop.durationUpTo(LONGEST)),
            mode,
            section
                .get("peaks")
                .or(
                    list.isPresent() ? frequencies.hertz().size() : DEFAULT_PEAKS,
                    count -> count.integer(1, MAX_PEAKS)),
            section.get("detrend").or(true, Setting::flag));
    designs = new PerRate<>(rateHz -> new PhaseDesign(spec, rateHz));
  }

  public PhaseDesign.Spec spec() {
    return spec;
  }

  @Override
  public Stage open(Layout layout, Output output) {
    frequencies.check(layout, "phase frequency");
    return layout.fit(
        place, "phase", () -> new PhaseStage(spec, designs.get(layout.rateHz()), layout, output));
  }
}

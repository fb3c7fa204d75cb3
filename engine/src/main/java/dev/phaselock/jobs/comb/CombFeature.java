package dev.phaselock.jobs.comb;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.comb.CombDesign;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Frequencies;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.Stages;
import java.util.List;

/** The parsed {@code comb} section. */
public final class CombFeature implements Feature {
  private static final double MAX_FEEDBACK = 0.999999;

  private final Frequencies frequencies;
  private final double feedback;

  public CombFeature(Setting section) {
    section.allowing("frequencies", "feedback");
    frequencies = Frequencies.parse(section.get("frequencies"));
    feedback = section.get("feedback").or(0.98, Setting::number);
    if (feedback < 0 || feedback > MAX_FEEDBACK) {
      throw section.get("feedback").error("must be from 0 to " + MAX_FEEDBACK + ", such as 0.98");
    }
  }

  public List<Double> frequenciesHz() {
    return frequencies.hertz();
  }

  @Override
  public Stage open(Layout layout, Output output) {
    frequencies.check(layout, "comb frequency");
    return layout.fit(
        frequencies.place(),
        "comb",
        () ->
            Stages.each(
                frequencies.hertz(),
                hertz ->
                    new CombStage(
                        new CombDesign(hertz, layout.rateHz(), feedback), layout, output)));
  }
}

package dev.phaselock.jobs.locking;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.locking.TrialWindow;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Frequencies;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.Stage;
import java.time.Duration;
import java.util.List;

/** The parsed {@code itpc} section: inter-trial phase coherence. */
public final class ItpcFeature implements Feature {
  private static final Duration LONGEST = Duration.ofHours(1);

  private final String place;
  private final Frequencies frequencies;
  private final List<String> texts;
  private final PerRate<TrialWindow> windows;

  public ItpcFeature(Setting section) {
    section.allowing("frequencies", "window", "latency", "markers");
    place = section.place();
    frequencies = Frequencies.parse(section.get("frequencies"));
    texts =
        section
            .get("markers")
            .or(List.of(), list -> list.items().stream().map(Setting::text).toList());
    Duration window =
        section.get("window").or(Duration.ofSeconds(1), given -> given.durationUpTo(LONGEST));
    Duration latency = section.get("latency").or(Duration.ZERO, Setting::signedDuration);
    List<Double> hertz = frequencies.hertz();
    windows =
        new PerRate<>(
            rateHz ->
                new TrialWindow(
                    hertz,
                    rateHz,
                    SampleClock.samples(latency, rateHz),
                    SampleClock.samples(window, rateHz / 2)));
  }

  @Override
  public Stage open(Layout layout, Output output) {
    frequencies.check(layout, "itpc frequency");
    return layout.fit(
        place,
        "itpc",
        () ->
            new ItpcStage(
                windows.get(layout.rateHz()), frequencies.hertz(), texts, layout, output));
  }
}

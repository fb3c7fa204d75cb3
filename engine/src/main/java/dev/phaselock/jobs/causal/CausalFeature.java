package dev.phaselock.jobs.causal;

import dev.phaselock.dsp.causal.CausalDesign;
import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.jobs.stage.Feature;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.jobs.stage.LeadSettings.Name;
import dev.phaselock.jobs.stage.Output;
import dev.phaselock.jobs.stage.PerRate;
import dev.phaselock.jobs.stage.QualityAction;
import dev.phaselock.jobs.stage.Stage;
import dev.phaselock.jobs.stage.UnsuitableException;
import java.util.List;
import java.util.stream.IntStream;

/** The {@code causal} section. */
public final class CausalFeature implements Feature {
  private final CausalSettings settings;
  private final QualityAction quality;
  private final PerRate<CausalDesign> designs = new PerRate<>(this::design);

  CausalFeature(CausalSettings settings, QualityAction quality) {
    this.quality = quality;
    this.settings = settings;
  }

  public CausalSettings settings() {
    return settings;
  }

  /** The horizons are {@code ahead} and, if there is a trigger, its delay. */
  private CausalDesign design(double rateHz) {
    IntStream horizons =
        IntStream.concat(
            IntStream.of((int) SampleClock.samples(settings.ahead(), rateHz)),
            settings.trigger().stream().mapToInt(trigger -> trigger.delaySamples(rateHz)));
    return new CausalDesign(
        rateHz, settings.band().lowHz(), settings.band().highHz(), horizons.toArray());
  }

  @Override
  public Stage open(Layout layout, Output output) {
    int[] leads = leads(layout);
    int[] predictors =
        settings
            .predictors()
            .map(names -> find(names, layout))
            .orElseGet(() -> spread(layout.leads().size()));
    CausalDesign design =
        layout.fit(settings.place(), "causal", () -> designs.get(layout.rateHz()));
    return new CausalStage(settings, design, leads, predictors, layout, output);
  }

  /** The positions of the leads whose phase is estimated. */
  public int[] leads(Layout layout) {
    int count = layout.leads().size();
    if (settings.channels().isEmpty() && count > CausalSettings.MAX_LEADS) {
      throw new UnsuitableException(
          "%s: %s has %d channels, and causal takes at most %d; name some in causal.channels"
              .formatted(settings.place(), layout.recording(), count, CausalSettings.MAX_LEADS));
    }
    return settings.channels().map(names -> find(names, layout)).orElseGet(() -> spread(count));
  }

  private static int[] find(List<Name> names, Layout layout) {
    return names.stream().mapToInt(layout::lead).distinct().toArray();
  }

  /** All leads, or as many as the limit allows at even steps. */
  private static int[] spread(int leads) {
    int count = Math.min(leads, CausalSettings.MAX_LEADS);
    return IntStream.range(0, count).map(i -> i * leads / count).toArray();
  }

  @Override
  public List<String> notes() {
    String calibration =
        "Causal phase calibrates itself on about the first 10 s of clean signal in each recording.";
    String late =
        "quality.action reject holds the samples back, so causal phase and triggers come too late for a closed loop; choose flag.";
    return quality == QualityAction.REJECT ? List.of(calibration, late) : List.of(calibration);
  }
}

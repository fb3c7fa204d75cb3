package dev.phaselock.jobs.causal;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;

/** The parsed {@code causal.trigger}. */
public record TriggerSettings(
    float phaseDeg, Duration delay, double maxErrorDeg, Duration refractory) {

  static TriggerSettings parse(Setting section) {
    section.allowing("phase", "delay", "max-error", "refractory");
    double phaseDeg = section.get("phase").or(0.0, Setting::number);
    if (Math.abs(phaseDeg) > 360) {
      throw section
          .get("phase")
          .error("must be from -360 to 360 degrees; 0 is a peak, 180 a trough");
    }
    double maxErrorDeg = section.get("max-error").or(45.0, Setting::number);
    if (maxErrorDeg < 1 || maxErrorDeg > 180) {
      throw section.get("max-error").error("must be from 1 to 180 degrees, such as 45");
    }
    return new TriggerSettings(
        SampleClock.wrapped(phaseDeg),
        CausalSettings.zeroOrUpTo(
            section.get("delay"), Duration.ofMillis(25), CausalSettings.MAX_HORIZON),
        maxErrorDeg,
        CausalSettings.zeroOrUpTo(
            section.get("refractory"), Duration.ofSeconds(1), Duration.ofHours(1)));
  }

  /** Rounded up, so that no trigger comes with less notice. */
  int delaySamples(double rateHz) {
    return (int) Math.ceil(SampleClock.seconds(delay) * rateHz - 1e-9);
  }
}

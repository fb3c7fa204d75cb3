package dev.phaselock.jobs.causal;

import dev.phaselock.bridge.text.Setting;
import dev.phaselock.dsp.signal.SampleClock;
import java.time.Duration;

/** The parsed {@code causal.trigger}. */
public record TriggerSettings(
    float phaseDeg, Duration delay, double maxErrorDeg, Duration refractory) {

  static final TriggerSettings DEFAULT =
      new TriggerSettings(0, Duration.ofMillis(25), 45, Duration.ofSeconds(1));

  static TriggerSettings parse(Setting section) {
    section.allowing("phase", "delay", "max-error", "refractory");
    double phaseDeg = section.get("phase").or(0.0, Setting::number);
    if (Math.abs(phaseDeg) > 360) {
      throw section
          .get("phase")
          .error("must be from -360 to 360 degrees; 0 is a peak, 180 a trough");
    }
    return new TriggerSettings(
        SampleClock.wrapped(phaseDeg),
        CausalSettings.zeroOrUpTo(section.get("delay"), DEFAULT.delay, CausalSettings.MAX_HORIZON),
        section.get("max-error").or(DEFAULT.maxErrorDeg, TriggerSettings::maxErrorDeg),
        CausalSettings.zeroOrUpTo(
            section.get("refractory"), DEFAULT.refractory, Duration.ofHours(1)));
  }

  /** Reads a gate. */
  public static double maxErrorDeg(Setting setting) {
    if (setting.number() < 1 || setting.number() > 180) {
      throw setting.error("must be from 1 to 180 degrees, such as 45");
    }
    return setting.number();
  }

  TriggerSettings withMaxError(double otherDeg) {
    return new TriggerSettings(phaseDeg, delay, otherDeg, refractory);
  }

  /** Rounded up, so that no trigger comes with less notice. */
  int delaySamples(double rateHz) {
    return (int) Math.ceil(SampleClock.seconds(delay) * rateHz - 1e-9);
  }
}

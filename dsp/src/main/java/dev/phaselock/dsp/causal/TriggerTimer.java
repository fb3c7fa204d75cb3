package dev.phaselock.dsp.causal;

import dev.phaselock.dsp.signal.Complex;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.ArrayDeque;
import java.util.Deque;

/** Announces one lead's pulses, and later tells the phase that each has hit. */
final class TriggerTimer {
  /** More than one tick, so that an estimate that jitters does not step over the chosen phase. */
  private static final double MAX_WAIT_TICKS = 1.25;

  private final CausalDesign design;
  private final TriggerRule rule;
  private final int lead;
  private final LeadEstimator estimator;
  private final CausalEstimator.Listener listener;
  private final Deque<Pulse> waiting = new ArrayDeque<>();
  private double lastLanding = Double.NEGATIVE_INFINITY;
  private long tickSample;
  private Gate furthest = Gate.SETTLED;

  TriggerTimer(
      CausalDesign design,
      TriggerRule rule,
      int lead,
      LeadEstimator estimator,
      CausalEstimator.Listener listener) {
    this.design = design;
    this.rule = rule;
    this.lead = lead;
    this.estimator = estimator;
    this.listener = listener;
  }

  /** Follows {@link LeadEstimator#tick}. */
  void tick(long sample) {
    tickSample = sample;
    if (!waiting.isEmpty() && ticksSince(waiting.getFirst()) >= design.waitTicks) {
      reportHit(waiting.removeFirst());
    }
    // However short the refractory time is, one passage through the phase gives one pulse.
    double earliest =
        lastLanding + Math.max(rule.refractorySamples(), design.rateHz / design.highHz / 2);
    int delay = design.horizons[rule.horizon()];
    if ((double) (sample + delay) + MAX_WAIT_TICKS * design.tickSamples < earliest) {
      return;
    }
    Estimate estimate = estimator.estimateAtTick(rule.horizon());
    Gate gate = firstClosed(estimate);
    furthest = gate.compareTo(furthest) > 0 ? gate : furthest;
    if (gate != Gate.PHASE) {
      return;
    }
    double turns = (rule.phaseRad() - estimate.phaseRad()) / (2 * Math.PI);
    double wait = (turns - Math.floor(turns)) * design.rateHz / estimator.peakHz();
    double landing = (double) (sample + delay) + wait;
    if (wait < MAX_WAIT_TICKS * design.tickSamples && landing >= earliest) {
      lastLanding = landing;
      Pulse pulse =
          new Pulse(lead, sample, delay + wait, estimate.errorRad(), estimate.amplitudeUv());
      waiting.addLast(pulse);
      listener.pulse(pulse);
    }
  }

  private Gate firstClosed(Estimate estimate) {
    if (!estimate.settled()) {
      return Gate.SETTLED;
    }
    if (!estimate.rhythm()) {
      return Gate.RHYTHM;
    }
    return estimate.errorRad() > rule.maxErrorRad() ? Gate.ERROR : Gate.PHASE;
  }

  private int ticksSince(Pulse pulse) {
    return (int) ((tickSample - pulse.sample()) / design.tickSamples);
  }

  /** The truth is known at ticks, and its phase and amplitude are interpolated between two. */
  private void reportHit(Pulse pulse) {
    double late = (pulse.samplesAhead() - design.horizons[rule.horizon()]) / design.tickSamples;
    int ago = ticksSince(pulse) - (int) late;
    if (ago <= design.futureTicks) {
      listener.hit(pulse, Double.NaN, Double.NaN, false);
      return;
    }
    Example earlier = estimator.example(ago);
    Example later = estimator.example(ago - 1);
    Complex from = earlier.truth(rule.horizon());
    Complex to = later.truth(rule.horizon());
    double part = late - Math.floor(late);
    listener.hit(
        pulse,
        from.angleRad() + part * to.times(from.conjugate()).angleRad(),
        from.modulus() + part * (to.modulus() - from.modulus()),
        earlier.clean && later.clean);
  }

  void endSegment() {
    while (!waiting.isEmpty()) {
      reportHit(waiting.removeFirst());
    }
  }

  void endRecording() {
    if (lastLanding == Double.NEGATIVE_INFINITY) {
      listener.silent(lead, tickSample, furthest);
    }
  }

  void save(StateWriter out) {
    out.putDouble(lastLanding);
    out.putLong(tickSample);
    out.putString(furthest.name());
    out.putInt(waiting.size());
    for (Pulse pulse : waiting) {
      out.putLong(pulse.sample());
      out.putDouble(pulse.samplesAhead());
      out.putDouble(pulse.errorRad());
      out.putDouble(pulse.amplitudeUv());
    }
  }

  void restore(StateReader in) {
    lastLanding = in.getDouble();
    tickSample = in.getLong();
    furthest = Gate.valueOf(in.getString());
    for (int left = in.getInt(); left > 0; left--) {
      waiting.addLast(
          new Pulse(lead, in.getLong(), in.getDouble(), in.getDouble(), in.getDouble()));
    }
  }
}

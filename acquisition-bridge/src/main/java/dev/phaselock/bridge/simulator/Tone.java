package dev.phaselock.bridge.simulator;

import java.util.List;

/**
 * A cosine locked to the sample index, so each pickup's phase is that channel's true locked phase.
 * At or above half the rate it is absent, as behind an amplifier's anti-aliasing filter.
 */
public record Tone(double frequencyHz, List<Pickup> pickups) implements Component {
  @Override
  public void addTo(double[][] channelsUv, long firstSample, Timebase timebase) {
    double cyclesPerSample = frequencyHz / timebase.rateHz();
    if (cyclesPerSample < 0.5) {
      Pickup.addTo(channelsUv, firstSample, pickups, sample -> sample * cyclesPerSample);
    }
  }
}

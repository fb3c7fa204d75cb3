package dev.phaselock.dsp.causal;

/**
 * An announced pulse.
 *
 * @param lead its position among the estimated leads
 * @param sample the newest sample used
 * @param samplesAhead how long after that sample the pulse should land
 * @param errorRad the half-width of a 90% interval around the chosen phase
 */
public record Pulse(
    int lead, long sample, double samplesAhead, double errorRad, double amplitudeUv) {}

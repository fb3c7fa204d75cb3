package dev.phaselock.dsp.phase;

/**
 * One window's values: lead c and frequency f are at {@code c * frequencies + f}, and NaN where the
 * lead has none. The arrays are only lent.
 *
 * @param peakHz each value's own frequency in peaks mode, else empty
 */
public record PhaseReading(
    long centre, float[] phaseDeg, float[] amplitudeUv, float[] lockedPhaseDeg, float[] peakHz) {}

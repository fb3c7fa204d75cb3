package dev.phaselock.dsp.causal;

/**
 * When a pulse is announced.
 *
 * @param horizon the index, among the design's horizons, of the least delay
 * @param maxErrorRad the widest 90% interval that may fire
 * @param refractorySamples the least time from one pulse of a lead to its next
 */
public record TriggerRule(
    int horizon, double phaseRad, double maxErrorRad, double refractorySamples) {}

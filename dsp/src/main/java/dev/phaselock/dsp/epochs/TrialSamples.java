package dev.phaselock.dsp.epochs;

/**
 * The samples that one trial has, lent.
 *
 * @param firstSample counted from the marker
 * @param rows one for each sample, padded to the kernels' width
 * @param usable for each lead, whether this trial counts for it
 */
public record TrialSamples(long firstSample, int count, float[] rows, boolean[] usable) {}

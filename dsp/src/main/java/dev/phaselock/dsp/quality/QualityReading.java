package dev.phaselock.dsp.quality;

/**
 * Every channel over the samples [from, to), about a second. The arrays are only lent.
 *
 * @param rmsUv about the window's mean and without mains; NaN where the channel has no value
 * @param mainsUv the peak value at {@code mainsHz}, or the larger of 50 and 60 Hz while that is 0
 */
public record QualityReading(
    long from, long to, float[] rmsUv, float[] mainsUv, double mainsHz, ChannelState[] states) {}

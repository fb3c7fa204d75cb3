package dev.phaselock.dsp.comb;

/**
 * The comb y[n] = (1-a)·x[n] + a·y[n-k], where k is the length of the cycle that holds n. Cycle i
 * ends at round(i·rate/f), so the delays follow a period that is no whole number of samples.
 *
 * @param feedback a, from 0 to below 1
 */
public record CombDesign(double frequencyHz, double rateHz, double feedback) {
  private static final double SETTLED_SHARE = 0.01;

  /** The index after the last sample of this cycle. Cycle 1 starts at sample 0. */
  public long cycleEnd(long cycle) {
    return Math.round((double) cycle * rateHz / frequencyHz);
  }

  public long cycleOf(long sample) {
    long cycle = (long) Math.floor((double) sample * frequencyHz / rateHz) - 1;
    while (cycleEnd(cycle) <= sample) {
      cycle++;
    }
    return cycle;
  }

  /** The longest delay, with room for rounding. */
  public long maxDelay() {
    return (long) Math.ceil(rateHz / frequencyHz) + 1;
  }

  /** The samples after which less than 1% of the output stems from its start. */
  public long settlingSamples() {
    return cycleEnd((long) Math.floor(Math.log(SETTLED_SHARE) / Math.log(feedback)) + 1);
  }
}

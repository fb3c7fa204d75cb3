package dev.phaselock.dsp.signal;

/**
 * Consecutive samples of several leads, in microvolts. NaN marks a lead that has no value there.
 * The array is only lent: whoever needs it after the call copies it.
 *
 * @param values lead c of the n-th sample is at {@code offset + n * leads + c}
 * @param complete true only if no value is NaN
 */
public record Samples(
    long firstSample, int count, int leads, float[] values, int offset, boolean complete) {

  /** All of the array. */
  public static Samples of(long firstSample, int leads, float[] values) {
    boolean complete = true;
    for (float value : values) {
      complete &= !Float.isNaN(value);
    }
    return new Samples(firstSample, values.length / leads, leads, values, 0, complete);
  }

  /** The index after the last sample. */
  public long endSample() {
    return firstSample + count;
  }

  /** Where in {@link #values} the given sample's first lead is. */
  public int position(long sample) {
    return offset + (int) (sample - firstSample) * leads;
  }

  /** The samples in [from, to), sharing this array. */
  public Samples slice(long from, long to) {
    return new Samples(from, (int) (to - from), leads, values, position(from), complete);
  }
}

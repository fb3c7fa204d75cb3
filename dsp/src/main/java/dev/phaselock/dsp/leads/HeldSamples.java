package dev.phaselock.dsp.leads;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/** Samples that wait for a verdict, oldest first. */
public final class HeldSamples {
  private final int channels;
  private float[] values = {};
  private int offset;
  private int count;
  private long firstSample;

  public HeldSamples(int channels) {
    this.channels = channels;
  }

  /** Takes samples that follow those held, or any if none is held. */
  public void add(Samples samples) {
    int size = (count + samples.count()) * channels;
    if (offset + size > values.length) {
      float[] room = size > values.length ? new float[size + size / 2] : values;
      System.arraycopy(values, offset, room, 0, count * channels);
      values = room;
      offset = 0;
    }
    System.arraycopy(
        samples.values(),
        samples.offset(),
        values,
        offset + count * channels,
        samples.count() * channels);
    firstSample = samples.firstSample() - count;
    count += samples.count();
  }

  /** The oldest sample that is held. */
  public long firstSample() {
    return firstSample;
  }

  /** The sample after the newest. */
  public long endSample() {
    return firstSample + count;
  }

  /** Turns a channel to NaN in [from, to), as far as that is held. */
  public void erase(int channel, long from, long to) {
    for (long n = Math.max(from, firstSample); n < Math.min(to, endSample()); n++) {
      values[offset + (int) (n - firstSample) * channels + channel] = Float.NaN;
    }
  }

  /** Gives up the samples before this one, lent until the next {@link #add}. */
  public Samples release(long until) {
    int released = (int) (until - firstSample);
    boolean complete = Kernels.BEST.allWithin(values, offset, released * channels, Float.MAX_VALUE);
    Samples samples = new Samples(firstSample, released, channels, values, offset, complete);
    firstSample = until;
    offset += released * channels;
    count -= released;
    return samples;
  }

  public void save(StateWriter out) {
    out.putLong(firstSample);
    out.putFloats(Arrays.copyOfRange(values, offset, offset + count * channels));
  }

  public void restore(StateReader in) {
    firstSample = in.getLong();
    values = in.getFloats();
    offset = 0;
    count = values.length / channels;
  }
}

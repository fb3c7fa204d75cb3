package dev.phaselock.jobs.locking.internal;

import dev.phaselock.dsp.signal.SampleClock;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.jobs.stage.Layout;
import dev.phaselock.schemas.Marker;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Keeps the latest samples, and hands over each trial once it is whole and no earlier one can still
 * be announced. So trials come in the order of their onsets, however late their markers were.
 */
public final class TrialBuffer {
  private static final long MAX_VALUES = 1 << 25;

  private final int leads;
  private final long due;
  private final Consumer<Marker> receiver;

  /** The latest samples, with NaN for those that never came. */
  private final float[] ring;

  private final int ringSamples;
  private WaitingMarkers waiting = new WaitingMarkers();
  private long nextSample;

  /**
   * Throws {@link IllegalArgumentException} if the samples would take too much room.
   *
   * @param receiver may read the samples in [from, to), counted from the marker that it is given
   */
  public TrialBuffer(Layout layout, long from, long to, Consumer<Marker> receiver) {
    this.receiver = receiver;
    leads = layout.leads().size();
    due = Math.max(SampleClock.samples(layout.maxMarkerDelay(), layout.rateHz()) + 1, to);
    if (due - from > MAX_VALUES / leads) {
      throw new IllegalArgumentException(
          "its samples need more than the limit of 128 MiB; shorten the window or max-marker-delay");
    }
    ringSamples = (int) (due - from);
    ring = new float[ringSamples * leads];
    Arrays.fill(ring, Float.NaN);
  }

  /** How long after its marker a trial is handed over. */
  public long dueSamples() {
    return due;
  }

  /** Throws {@link IllegalArgumentException} if too many are waiting. */
  public void add(Marker marker) {
    waiting.add(marker);
  }

  public void add(Samples samples) {
    skipTo(samples.firstSample());
    while (nextSample < samples.endSample()) {
      System.arraycopy(samples.values(), samples.position(nextSample), ring, at(nextSample), leads);
      reach(nextSample + 1);
    }
  }

  /** Forgets the trials that wait. */
  public void dropMarkers() {
    waiting = new WaitingMarkers();
  }

  /** Hands over all that wait, as no more samples will come. */
  public void flush() {
    skipTo(Long.MAX_VALUE);
  }

  public float value(long sample, int lead) {
    return ring[at(sample) + lead];
  }

  private void skipTo(long sample) {
    for (long until = Math.min(sample, nextSample + ringSamples); nextSample < until; ) {
      Arrays.fill(ring, at(nextSample), at(nextSample) + leads, Float.NaN);
      reach(nextSample + 1);
    }
    reach(sample);
  }

  private void reach(long sample) {
    nextSample = sample;
    while (!waiting.isEmpty() && waiting.first().sample() + due <= nextSample) {
      Marker marker = waiting.first();
      waiting.remove(marker);
      receiver.accept(marker);
    }
  }

  private int at(long sample) {
    return Math.floorMod(sample, ringSamples) * leads;
  }

  public void save(StateWriter out) {
    out.putLong(nextSample);
    out.putFloats(ring);
    waiting.save(out);
  }

  public void restore(StateReader in) {
    nextSample = in.getLong();
    in.getFloats(ring);
    waiting.restore(in);
  }
}

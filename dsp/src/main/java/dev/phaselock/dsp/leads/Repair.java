package dev.phaselock.dsp.leads;

import dev.phaselock.dsp.kernel.Kernels;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Draws a straight line through each short run of missing values, and leaves longer runs NaN.
 * Samples are held back only while a run that may still be filled is open.
 */
public final class Repair {
  /** A kilovolt. Anything larger is corrupt, would overflow the filters, and counts as missing. */
  private static final float MAX_UV = 1e9f;

  private static final long NO_RUN = Long.MAX_VALUE;

  /** Hears of the runs of missing values. */
  public interface Listener {
    void filled(int channel, long from, long length);

    /** The run has lasted long enough to tell someone, and goes on. */
    void lasting(int channel, long from);

    /** The run stays empty, and is over. It may have been ended by the segment. */
    void left(int channel, long from, long length, boolean recovered);
  }

  private final int channels;
  private final int maxFill;
  private final long lastingSamples;
  private final Listener listener;
  private final Consumer<Samples> receiver;
  private final float[] lastValid;
  private long[] runStart;
  private int openRuns;
  private float[] held = {};
  private int heldCount;
  private long nextSample;

  public Repair(
      int channels,
      int maxFill,
      long lastingSamples,
      Listener listener,
      Consumer<Samples> receiver) {
    this.channels = channels;
    this.maxFill = maxFill;
    this.lastingSamples = lastingSamples;
    this.listener = listener;
    this.receiver = receiver;
    lastValid = new float[channels];
    runStart = new long[channels];
    Arrays.fill(lastValid, Float.NaN);
    Arrays.fill(runStart, NO_RUN);
  }

  /** Takes at least one sample, which follows the previous ones or starts a segment. */
  public void add(Samples samples) {
    int size = samples.count() * channels;
    nextSample = samples.endSample();
    if (openRuns == 0 && Kernels.BEST.allWithin(samples.values(), samples.offset(), size, MAX_UV)) {
      System.arraycopy(samples.values(), samples.position(nextSample - 1), lastValid, 0, channels);
      receiver.accept(
          new Samples(
              samples.firstSample(),
              samples.count(),
              channels,
              samples.values(),
              samples.offset(),
              true));
      return;
    }
    if (held.length < heldCount * channels + size) {
      held = Arrays.copyOf(held, heldCount * channels + size);
    }
    System.arraycopy(samples.values(), samples.offset(), held, heldCount * channels, size);
    for (long sample = samples.firstSample(); sample < nextSample; sample++, heldCount++) {
      for (int c = 0; c < channels; c++) {
        inspect(c, sample, heldCount * channels + c);
      }
    }
    long decided = nextSample;
    for (int c = 0; c < channels; c++) {
      if (runStart[c] != NO_RUN && fillable(c, nextSample)) {
        decided = Math.min(decided, runStart[c]);
      }
    }
    release(heldCount - (int) (nextSample - decided));
  }

  public void endSegment() {
    for (int c = 0; c < channels; c++) {
      if (runStart[c] != NO_RUN) {
        listener.left(c, runStart[c], nextSample - runStart[c], false);
      }
    }
    release(heldCount);
    Arrays.fill(lastValid, Float.NaN);
    Arrays.fill(runStart, NO_RUN);
    openRuns = 0;
  }

  private void inspect(int channel, long sample, int at) {
    float value = held[at];
    if (Math.abs(value) <= MAX_UV) {
      if (runStart[channel] != NO_RUN) {
        closeRun(channel, sample, at);
      }
      lastValid[channel] = value;
      return;
    }
    held[at] = Float.NaN;
    if (runStart[channel] == NO_RUN) {
      runStart[channel] = sample;
      openRuns++;
    }
    if (sample + 1 - runStart[channel] == lastingSamples) {
      listener.lasting(channel, runStart[channel]);
    }
  }

  private void closeRun(int channel, long sample, int at) {
    long length = sample - runStart[channel];
    if (fillable(channel, sample)) {
      double slope = ((double) held[at] - lastValid[channel]) / (double) (length + 1);
      for (int back = 1; back <= length; back++) {
        held[at - back * channels] = (float) (held[at] - back * slope);
      }
      listener.filled(channel, runStart[channel], length);
    } else {
      listener.left(channel, runStart[channel], length, length >= lastingSamples);
    }
    runStart[channel] = NO_RUN;
    openRuns--;
  }

  private boolean fillable(int channel, long runEnd) {
    return runEnd - runStart[channel] <= maxFill && !Float.isNaN(lastValid[channel]);
  }

  private void release(int count) {
    if (count > 0) {
      boolean complete = Kernels.BEST.allWithin(held, 0, count * channels, MAX_UV);
      receiver.accept(new Samples(nextSample - heldCount, count, channels, held, 0, complete));
      heldCount -= count;
      System.arraycopy(held, count * channels, held, 0, heldCount * channels);
    }
  }

  public void save(StateWriter out) {
    out.putLong(nextSample);
    out.putFloats(lastValid);
    out.putLongs(runStart);
    out.putFloats(held, heldCount * channels);
  }

  public void restore(StateReader in) {
    nextSample = in.getLong();
    in.getFloats(lastValid);
    runStart = in.getLongs();
    openRuns = (int) Arrays.stream(runStart).filter(start -> start != NO_RUN).count();
    held = in.getFloats();
    heldCount = held.length / channels;
  }
}

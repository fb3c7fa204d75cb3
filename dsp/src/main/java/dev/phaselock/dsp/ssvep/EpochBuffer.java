package dev.phaselock.dsp.ssvep;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The latest samples of a recording, from which epochs are cut. It keeps them across a gap, since a
 * late marker may still name a trial before it.
 */
public final class EpochBuffer {
  private static final long MOST_VALUES = 1 << 26;

  private final Experiment experiment;
  private final int leads;
  private final int rows;

  /** Sample n is in row n modulo {@link #rows}. */
  private final float[] ring;

  /** The first sample of each segment that is still held, and the index after its last. */
  private final TreeMap<Long, Long> segments = new TreeMap<>();

  private boolean inSegment;

  /**
   * Throws {@link IllegalArgumentException} if that is too much to keep.
   *
   * @param lateSamples how long after its marker's sample an epoch may still be asked for
   */
  public EpochBuffer(Experiment experiment, int leads, long lateSamples) {
    this.experiment = experiment;
    this.leads = leads;
    long needed = experiment.leadInSamples() + Math.max(lateSamples, trialSamples()) + 1;
    if (needed * leads > MOST_VALUES) {
      throw new IllegalArgumentException(
          "the trials need more than the limit of 256 MiB; shorten the window or max-marker-delay, or name fewer channels");
    }
    rows = (int) needed;
    ring = new float[rows * leads];
  }

  /** Samples from a marker to the end of its window. */
  public long trialSamples() {
    return trialSamples(experiment.windowSamples());
  }

  /** The same for a shorter window. */
  public long trialSamples(int windowSamples) {
    return (long) experiment.startSamples() + windowSamples;
  }

  /** The index after the newest sample. */
  public long endSample() {
    return segments.isEmpty() ? Long.MIN_VALUE : segments.lastEntry().getValue();
  }

  public void add(Samples samples) {
    long n = Math.max(samples.firstSample(), samples.endSample() - rows);
    while (n < samples.endSample()) {
      int row = Math.floorMod(n, rows);
      int count = (int) Math.min(samples.endSample() - n, rows - row);
      System.arraycopy(samples.values(), samples.position(n), ring, row * leads, count * leads);
      n += count;
    }
    segments.put(inSegment ? segments.lastKey() : samples.firstSample(), samples.endSample());
    inSegment = true;
    while (segments.firstEntry().getValue() < samples.endSample() - rows) {
      segments.pollFirstEntry();
    }
  }

  public void endSegment() {
    inSegment = false;
  }

  /** The epoch of a marker, if one segment holds everything from there to the window's end. */
  public Optional<Epoch> cut(long onsetSample) {
    return cut(onsetSample, experiment.windowSamples());
  }

  /** The same for the first so many samples of the window. */
  public Optional<Epoch> cut(long onsetSample, int windowSamples) {
    Map.Entry<Long, Long> segment = segments.floorEntry(onsetSample);
    long end = onsetSample + trialSamples(windowSamples);
    if (segment == null || segment.getValue() < end) {
      return Optional.empty();
    }
    float[][] epoch = new float[leads][experiment.leadInSamples() + windowSamples];
    long first = end - epoch[0].length;
    int absent = (int) Math.max(0, segment.getKey() - first);
    if (first + absent < endSample() - rows) {
      return Optional.empty();
    }
    for (int lead = 0; lead < leads; lead++) {
      Arrays.fill(epoch[lead], 0, absent, Float.NaN);
    }
    for (int n = absent; n < epoch[0].length; n++) {
      int at = Math.floorMod(first + n, rows) * leads;
      for (int lead = 0; lead < leads; lead++) {
        epoch[lead][n] = ring[at + lead];
      }
    }
    return Optional.of(new Epoch(epoch));
  }

  public void save(StateWriter out) {
    out.putBoolean(inSegment);
    out.putLongs(segments.keySet().stream().mapToLong(Long::longValue).toArray());
    out.putLongs(segments.values().stream().mapToLong(Long::longValue).toArray());
    out.putFloats(ring);
  }

  public void restore(StateReader in) {
    inSegment = in.getBoolean();
    long[] firsts = in.getLongs();
    long[] ends = in.getLongs();
    for (int i = 0; i < firsts.length; i++) {
      segments.put(firsts[i], ends[i]);
    }
    in.getFloats(ring);
  }
}

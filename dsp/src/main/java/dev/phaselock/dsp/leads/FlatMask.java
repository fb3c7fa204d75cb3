package dev.phaselock.dsp.leads;

import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Turns a channel to NaN from the sample that completes a long run of one value, until it changes.
 */
public final class FlatMask {
  /** Hears when a channel goes flat and when it comes back. */
  public interface Listener {
    void flat(int channel, long sample, float valueUv);

    void recovered(int channel, long sample, long flatFor);
  }

  private final int channels;
  private final int runLength;
  private final Listener listener;
  private final Consumer<Samples> receiver;
  private final float[] latest;
  private long[] runStart;

  /** A channel is flat after {@code runLength} identical samples, which must be at least 2. */
  public FlatMask(int channels, int runLength, Listener listener, Consumer<Samples> receiver) {
    this.channels = channels;
    this.runLength = runLength;
    this.listener = listener;
    this.receiver = receiver;
    latest = new float[channels];
    runStart = new long[channels];
    Arrays.fill(latest, Float.NaN);
  }

  /** Takes the samples that follow the previous ones, or that start a segment. */
  public void add(Samples samples) {
    // No long run fits inside a piece, so only the runs at its two ends need be looked at.
    for (long from = samples.firstSample(); from < samples.endSample(); from += runLength - 1) {
      Samples piece = samples.slice(from, Math.min(from + runLength - 1, samples.endSample()));
      Samples masked = piece;
      for (int c = 0; c < channels; c++) {
        masked = mask(piece, c, masked);
      }
      receiver.accept(masked);
    }
  }

  public void endSegment() {
    Arrays.fill(latest, Float.NaN);
  }

  private Samples mask(Samples piece, int channel, Samples masked) {
    float[] values = piece.values();
    long runEnd = piece.firstSample();
    while (runEnd < piece.endSample()
        && values[piece.position(runEnd) + channel] == latest[channel]) {
      runEnd++;
    }
    long flatFrom = runStart[channel] + runLength - 1;
    if (runEnd > flatFrom && !Float.isNaN(latest[channel])) {
      if (flatFrom >= piece.firstSample()) {
        listener.flat(channel, flatFrom, latest[channel]);
      }
      if (runEnd < piece.endSample()) {
        listener.recovered(channel, runEnd, runEnd - flatFrom);
      }
      masked = erased(piece, masked, channel, Math.max(flatFrom, piece.firstSample()), runEnd);
    }
    if (runEnd < piece.endSample()) {
      long start = piece.endSample() - 1;
      latest[channel] = values[piece.position(start) + channel];
      while (start > runEnd && values[piece.position(start - 1) + channel] == latest[channel]) {
        start--;
      }
      runStart[channel] = start;
    }
    return masked;
  }

  @SuppressWarnings("ReferenceEquality") // The piece's array is lent, so it is copied once.
  private Samples erased(Samples piece, Samples masked, int channel, long from, long to) {
    if (masked == piece) {
      float[] copy =
          Arrays.copyOfRange(piece.values(), piece.offset(), piece.position(piece.endSample()));
      masked = new Samples(piece.firstSample(), piece.count(), channels, copy, 0, false);
    }
    for (long sample = from; sample < to; sample++) {
      masked.values()[masked.position(sample) + channel] = Float.NaN;
    }
    return masked;
  }

  public void save(StateWriter out) {
    out.putFloats(latest);
    out.putLongs(runStart);
  }

  public void restore(StateReader in) {
    in.getFloats(latest);
    runStart = in.getLongs();
  }
}

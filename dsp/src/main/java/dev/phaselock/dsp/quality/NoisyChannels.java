package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Calls a channel noisy once its artefacts last. A frame with an artefact of the channel's own adds
 * 1 to its score, and a frame without any takes half of that away. So 3 s on end make it noisy, as
 * does a longer time in which more than a third is marked, and 6 clean seconds clear it.
 */
final class NoisyChannels {
  private static final float NOISY_SCORE = 15;
  private static final float RELIEF = 0.5f;

  final boolean[] noisy;
  private final float[] score;

  /** Where a channel's marks began, or, once it is noisy, where it became so. */
  private long[] since;

  private int count;
  private long earliestDoubt = Long.MAX_VALUE;

  NoisyChannels(int channels) {
    noisy = new boolean[channels];
    score = new float[channels];
    since = new long[channels];
  }

  /**
   * Takes the verdicts on the frame that ends at {@code to}.
   *
   * @param markedFrom how far back this frame's artefacts may be marked
   */
  void update(
      ArtefactDetector detector,
      FrameMeter frame,
      long markedFrom,
      long to,
      QualityMonitor.Listener listener) {
    earliestDoubt = Long.MAX_VALUE;
    for (int c = 0; c < noisy.length; c++) {
      long found = detector.found[c];
      if (found == Artefact.NONE && score[c] == 0) {
        continue;
      }
      if (found != Artefact.NONE && !detector.shared[c]) {
        since[c] = score[c] == 0 ? markedFrom : since[c];
        score[c] = Math.min(NOISY_SCORE, score[c] + 1);
      } else if (found == Artefact.NONE && !(noisy[c] && Float.isNaN(frame.fast[c]))) {
        score[c] -= RELIEF;
      }
      if (!noisy[c] && score[c] == NOISY_SCORE) {
        noisy[c] = true;
        count++;
        listener.noisy(c, since[c], to, Artefact.of(found));
        since[c] = to;
      } else if (noisy[c] && score[c] == 0) {
        noisy[c] = false;
        count--;
        listener.recovered(c, since[c], to);
      } else if (!noisy[c] && score[c] > 0) {
        earliestDoubt = Math.min(earliestDoubt, since[c]);
      }
    }
  }

  boolean any() {
    return count > 0;
  }

  /** The earliest onset of a channel that may yet turn out noisy, as of the latest update. */
  long earliestDoubt() {
    return earliestDoubt;
  }

  void save(StateWriter out) {
    out.putBooleans(noisy);
    out.putFloats(score);
    out.putLongs(since);
    out.putInt(count);
    out.putLong(earliestDoubt);
  }

  void restore(StateReader in) {
    System.arraycopy(in.getBooleans(), 0, noisy, 0, noisy.length);
    in.getFloats(score);
    since = in.getLongs();
    count = in.getInt();
    earliestDoubt = in.getLong();
  }
}

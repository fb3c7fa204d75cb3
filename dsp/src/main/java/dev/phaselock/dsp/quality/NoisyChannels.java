package dev.phaselock.dsp.quality;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/**
 * Calls a channel noisy once its artefacts last. A frame with an artefact adds its blame to the
 * channel's score, and a frame without any takes 0.5 away. So 3 s on end make it noisy, as does a
 * longer time in which a good part is marked, and 6 clean seconds clear it.
 */
final class NoisyChannels {
  private static final float NOISY_SCORE = 15;
  private static final float RELIEF = 0.5f;

  /** One pop, however large, is over sooner. */
  private static final int LEAST_WINDOWS = 3;

  final boolean[] noisy;
  private final long leastSamples;
  private final float[] score;

  /** Where a channel's marks began, or, once it is noisy, where it became so. */
  private long[] since;

  private int count;
  private long earliestDoubt = Long.MAX_VALUE;

  NoisyChannels(QualityDesign design, int channels) {
    leastSamples = (long) LEAST_WINDOWS * design.windowRows * design.samplesPerRow;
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
    if (!detector.anySuspect && count == 0 && earliestDoubt == Long.MAX_VALUE) {
      return;
    }
    earliestDoubt = Long.MAX_VALUE;
    for (int c = 0; c < noisy.length; c++) {
      long found = detector.found[c];
      if (found == Artefact.NONE && score[c] == 0) {
        continue;
      }
      if (found != Artefact.NONE && detector.blame[c] > 0) {
        since[c] = score[c] == 0 ? markedFrom : since[c];
        score[c] = Math.min(NOISY_SCORE, score[c] + detector.blame[c]);
      } else if (found == Artefact.NONE && !(noisy[c] && Float.isNaN(frame.fast[c]))) {
        score[c] -= RELIEF;
      }
      if (!noisy[c]
          && score[c] == NOISY_SCORE
          && found != Artefact.NONE
          && to - since[c] >= leastSamples) {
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

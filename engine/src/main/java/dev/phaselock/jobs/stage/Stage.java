package dev.phaselock.jobs.stage;

import dev.phaselock.dsp.analytic.AnalyticRows;
import dev.phaselock.dsp.signal.Samples;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;

/**
 * One feature at work on one recording. Its records must not depend on how the samples are cut into
 * calls, on how late a marker comes, or on a save and restore between any two calls.
 */
public interface Stage {
  /**
   * The next samples of the leads. They follow the previous ones without a gap, unless {@link
   * #endSegment} came between. The first index may be anything.
   */
  default void samples(Samples samples) {}

  /**
   * The next rows of one band's analytic signal. A segment's last ones come before {@link
   * #endSegment}.
   */
  default void analytic(AnalyticRows rows) {}

  /**
   * A marker. Its sample may lie ahead, or up to {@link Layout#maxMarkerDelay} before the end of
   * the samples so far. Each marker comes once.
   */
  default void marker(Marker marker) {}

  /**
   * What the publisher says of a block. It comes before the block's samples, and after the {@link
   * #endSegment} for a gap before them.
   */
  default void notice(Notice notice) {}

  /** Mains of 50 or 60 Hz has been found at this sample. It may be found again later. */
  default void mains(long sample, double frequencyHz) {}

  /**
   * A doubtful stretch of a lead, less than a second after its end. Under {@code quality.action:
   * reject} the doubtful samples within it are NaN, and otherwise they are unchanged.
   */
  default void marked(Mark mark) {}

  /** The samples stop here, for a gap or for good: flush, and let no window span this point. */
  void endSegment();

  /** Follows the last {@link #endSegment}: report what is still pending. */
  default void endRecording() {}

  /** How far behind the newest sample this stage may still ask for {@link Output#timeUs}. */
  long reachSamples();

  /** Writes the state without changing it: a checkpoint calls this from another thread. */
  void save(StateWriter out);

  /** Loads saved state into a stage that has just been opened. */
  void restore(StateReader in);
}

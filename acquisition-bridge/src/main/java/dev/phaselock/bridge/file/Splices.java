package dev.phaselock.bridge.file;

/** Builds the timeline of a file that stores its pieces end to end, and notes where they join. */
public final class Splices {
  private final Input input;
  private final Timeline timeline;
  private final double rateHz;
  private final long samples;
  private long pieceStored;
  private long pieceIndex;
  private double pieceSeconds;

  /** Joints must come in order. Those outside the samples are passed over. */
  public Splices(Input input, Timeline timeline, double rateHz, long samples) {
    this.input = input;
    this.timeline = timeline;
    this.rateHz = rateHz;
    this.samples = samples;
  }

  /** The stored sample was taken at this time. */
  public void resumeAt(long stored, double seconds) {
    if (isInside(stored)) {
      timeline.add(pieceIndex, stored - pieceStored, pieceSeconds);
      double continuous = pieceSeconds + (stored - pieceStored) / rateHz;
      double missing = Math.rint((seconds - continuous) * rateHz);
      if (missing < 0) {
        input.warn(
            "the clock steps back at sample " + timeline.endSample() + "; the indices go on");
      }
      pieceIndex = (long) (timeline.endSample() + Math.max(0, missing));
      pieceSeconds = seconds;
      pieceStored = stored;
    }
  }

  /** So many samples were cut out before the stored one. */
  public void pause(long stored, double missing) {
    resumeAt(stored, pieceSeconds + (stored - pieceStored + missing) / rateHz);
  }

  /** An unknown time passed before the stored sample. */
  public void unknownPause(long stored) {
    if (isInside(stored)) {
      input.warn(Timeline.UNKNOWN_PAUSE_WARNING);
      pause(stored, Math.ceil(Timeline.UNKNOWN_PAUSE_SECONDS * rateHz));
    }
  }

  /** Adds the last piece, which ends before this stored sample. */
  public void finish(long end) {
    timeline.add(pieceIndex, end - pieceStored, pieceSeconds);
  }

  private boolean isInside(long stored) {
    return stored > pieceStored && stored < samples;
  }
}

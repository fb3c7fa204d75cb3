package dev.phaselock.dsp.ssvep;

/** An epoch, and the index of the target that the subject was told to look at. */
public record Trial(Epoch epoch, int target) {
  /** Stands for the target when the subject looks at none. */
  public static final int NO_TARGET = -1;

  public boolean hasTarget() {
    return target != NO_TARGET;
  }
}

package dev.phaselock.dsp.signal;

import org.jspecify.annotations.Nullable;

/**
 * Saves large arrays that seldom change without copying them yet. A checkpoint can then copy them
 * in its own time, instead of holding up every live recording at once.
 */
public final class Lender {
  private @Nullable StateWriter borrower;

  /** Writes the first {@code count} values, which must not change before {@link #recall}. */
  public void lend(StateWriter out, float[] values, int count) {
    if (borrower != out) {
      recall();
      borrower = out;
    }
    out.borrowFloats(values, count);
  }

  /** Makes the copies that are still owed, after which the arrays may change. */
  public void recall() {
    if (borrower != null) {
      borrower.copyBorrowed();
      borrower = null;
    }
  }
}

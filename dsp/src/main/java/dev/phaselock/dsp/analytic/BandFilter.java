package dev.phaselock.dsp.analytic;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;

/** The ensemble of zero-phase filters that picks a band out of its decimated rows. */
sealed interface BandFilter permits EllipticFilter, EdgeFilter {
  int MAX_LOOKAHEAD_ROWS = 16_384;

  /**
   * Lengths in rows.
   *
   * @param history how many rows before a block are kept, at least 1
   * @param block rows are filtered in blocks that end at the multiples of this
   * @param settling how far from a segment's edges a row must be to count as settled
   */
  record Reach(int history, int block, int lookahead, int settling) {}

  /** Takes what one member makes of a block. */
  interface Receiver {
    /** The wanted rows start at {@code from}, have a row on each side, and lack this gain. */
    void accept(float[] filtered, int from, float gain);
  }

  /** The members at work on one stream. */
  interface Members {
    /**
     * Filters a block, and moves on to the next.
     *
     * @param baseband the history, the block and its look-ahead, each row real then imaginary
     * @param skipped how many of the block's rows come before the wanted ones
     */
    void run(float[] baseband, int skipped, int count, Receiver receiver);

    default void reset() {}

    default void save(StateWriter out) {}

    default void restore(StateReader in) {}
  }

  int size();

  Reach reach();

  /** The first member's gain at so many cycles per row from the band's centre. */
  double gain(double cycles);

  /** The share of the impulse response's RMS that lies beyond the look-ahead. */
  double truncationError();

  /** How many rows of state the members keep. */
  long stateRows();

  Members members(int width);
}

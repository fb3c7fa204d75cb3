package dev.phaselock.dsp.groups;

import dev.phaselock.dsp.locking.PhasorRows;
import dev.phaselock.dsp.locking.PlvReading;
import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.List;
import java.util.function.BiConsumer;

/** Cuts windows from a meeting's merged rows, and measures them. */
interface GroupMeter {
  /** Notes a member's marked windows, before the rows in which they start. */
  default void mark(int member, List<MarkedWindow> windows) {}

  /**
   * Takes the next rows, and gives each window that they complete with its label.
   *
   * @param fromUs since when two members have been present
   */
  void add(PhasorRows rows, long fromUs, long untilUs, BiConsumer<PlvReading, String> receiver);

  /** Nobody has the next row. */
  void endSegment();

  /** No more rows will come. */
  default void finish() {}

  void save(StateWriter out);

  void restore(StateReader in);
}

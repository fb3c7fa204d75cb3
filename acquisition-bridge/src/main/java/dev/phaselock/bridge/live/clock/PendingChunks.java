package dev.phaselock.bridge.live.clock;

import dev.phaselock.bridge.live.device.Chunk;
import java.util.ArrayList;
import java.util.List;

/**
 * Chunks that are held back until their lateness has settled. A stall is followed by a burst that
 * catches up, and a loss is not, so only waiting tells them apart.
 */
final class PendingChunks {
  /** Why the first chunk's index is in doubt. */
  enum Doubt {
    FIRST,
    UNCOUNTED,
    RECONNECTED,
    STEP
  }

  private static final long LONGEST_US = 10_000_000;
  private static final long LONGEST_FIRST_US = 2_000_000;
  private static final long MAX_VALUES = 1 << 24;
  private static final double CATCHING_UP_US = 50_000;
  private static final double STEADY_US = 250_000;

  final Doubt doubt;
  final List<Chunk> chunks = new ArrayList<>();
  private final long lengthUs;
  private double bestLatenessUs = Double.POSITIVE_INFINITY;
  private long bestAtUs;
  private long values;

  PendingChunks(Doubt doubt, long lengthUs) {
    this.doubt = doubt;
    this.lengthUs = lengthUs;
  }

  /** Returns whether the evidence is now complete. */
  boolean add(Chunk chunk, double latenessUs) {
    chunks.add(chunk);
    values += chunk.values().length;
    if (latenessUs < bestLatenessUs - CATCHING_UP_US) {
      bestLatenessUs = latenessUs;
      bestAtUs = chunk.arrivalUs();
    }
    boolean steady = latenessUs < bestLatenessUs + STEADY_US;
    return (steady && chunk.arrivalUs() - bestAtUs >= lengthUs)
        || isOverdue(chunk.arrivalUs())
        || values > MAX_VALUES;
  }

  boolean isOverdue(long nowUs) {
    long longestUs = doubt == Doubt.FIRST ? LONGEST_FIRST_US : LONGEST_US;
    return nowUs - chunks.get(0).arrivalUs() > longestUs;
  }
}

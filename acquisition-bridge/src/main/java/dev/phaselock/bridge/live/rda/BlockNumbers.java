package dev.phaselock.bridge.live.rda;

/**
 * Turns block numbers into positions, across connections. Missing blocks count if all are alike.
 */
final class BlockNumbers {
  /** Where a block starts, and whether the numbers prove it. */
  record Place(long position, boolean counted) {}

  private boolean started;
  private int lastNumber;
  private int lastPoints;
  private boolean uneven;
  private long end;

  /** Monitoring has stopped, so the next number says nothing. */
  void restart() {
    started = false;
    uneven = false;
  }

  /** A server may greet a client that comes back with the block that it sent last. */
  boolean isRepeat(int number) {
    return started && number == lastNumber;
  }

  Place place(int number, int points) {
    uneven |= started && points != lastPoints;
    int missing = number - lastNumber - 1;
    boolean counted = started && (missing == 0 || (missing > 0 && !uneven));
    long position = counted ? end + (long) missing * points : end;
    started = true;
    lastNumber = number;
    lastPoints = points;
    end = position + points;
    return new Place(position, counted);
  }
}

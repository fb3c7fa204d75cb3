package dev.phaselock.bridge.file.clock;

import java.util.Arrays;

/**
 * A batch of time stamps, each held as its lateness: its time minus what the nominal rate predicts.
 * Jitter and bursts make lateness rise and fall again. Only a loss or a leap moves it for good.
 */
final class Stamps {
  private static final double WINDOW_SECONDS = 2;
  private static final int LONGEST_WINDOW = 8192;
  private static final int SHORTEST_WINDOW = 8;

  /** Stamps that are kept on both sides of those being judged. */
  static final int MARGIN = 2 * LONGEST_WINDOW;

  static final int CAPACITY = 8 * MARGIN;

  private final double rateHz;
  private final int window;
  private double[] late = new double[1024];
  private long[] counted = new long[1024];
  private int size;

  Stamps(double rateHz) {
    this.rateHz = rateHz;
    window = (int) Math.max(SHORTEST_WINDOW, Math.min(LONGEST_WINDOW, WINDOW_SECONDS * rateHz));
  }

  void add(double lateSeconds, long countedLoss) {
    if (size == late.length) {
      late = Arrays.copyOf(late, 2 * size);
      counted = Arrays.copyOf(counted, 2 * size);
    }
    late[size] = lateSeconds;
    counted[size++] = countedLoss;
  }

  void dropFirst(int count) {
    size -= count;
    System.arraycopy(late, count, late, 0, size);
    System.arraycopy(counted, count, counted, 0, size);
  }

  int size() {
    return size;
  }

  double late(int at) {
    return late[at];
  }

  long countedLoss(int at) {
    return counted[at];
  }

  /** How far lateness swings within a typical window. */
  double jitterSeconds() {
    int length = Math.max(2, Math.min(window, size / 5));
    double[] swings = new double[Math.max(1, size / length)];
    for (int w = 0; w < size / length; w++) {
      double high = Arrays.stream(late, w * length, (w + 1) * length).max().orElse(0);
      swings[w] = high - lowest(w * length, (w + 1) * length);
    }
    return median(swings);
  }

  /**
   * The lasting rise of lateness at a stamp. The earliest stamps of a window are those that waited
   * least, and its median outvotes a stray one; the smaller rise of the two counts.
   *
   * @param since no stamp before this one is compared
   */
  double rise(int at, int since) {
    int from = Math.max(since, at - window);
    return Math.min(lowest(at, endOfCatchingUp(at)) - lowest(from, at), medianRise(at, since));
  }

  double medianRise(int at, int since) {
    int end = Math.min(size, at + Math.min(window, Math.max(SHORTEST_WINDOW, at - since)));
    return median(Arrays.copyOfRange(late, at, end))
        - median(Arrays.copyOfRange(late, Math.max(since, at - window), at));
  }

  /** Whether lateness stays above this for a whole window. It is quick where it does not. */
  boolean staysAbove(int at, double seconds) {
    for (int i = at; i < Math.min(size, at + window); i++) {
      if (late[i] <= seconds) {
        return false;
      }
    }
    return true;
  }

  /** Whether so few stamps lie on one side that they may be a single late or early burst. */
  boolean isNearAnEnd(int at) {
    return Math.min(at, size - at) < window / 4;
  }

  /** After a stall, the backlog arrives at once, so the window is measured in time. */
  private int endOfCatchingUp(int at) {
    int end = Math.min(size, at + window);
    while (end < Math.min(size, at + MARGIN)
        && late[end] - late[at] + (end - at) / rateHz < WINDOW_SECONDS) {
      end++;
    }
    return end;
  }

  private double lowest(int from, int to) {
    double low = late[from];
    for (int i = from; i < to; i++) {
      low = Math.min(low, late[i]);
    }
    return low;
  }

  /** The lower median. It sorts the array. */
  static double median(double[] values) {
    Arrays.sort(values);
    return values[(values.length - 1) / 2];
  }
}

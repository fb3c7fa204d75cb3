package dev.phaselock.jobs.intake;

import dev.phaselock.dsp.signal.StateReader;
import dev.phaselock.dsp.signal.StateWriter;
import java.util.Arrays;

/**
 * The wall time of recent samples: the nominal rate, from the latest block whose time left that
 * line. Blocks that stay on it add nothing, so the times do not depend on where blocks were cut.
 */
final class WallClock {
  /** More than the rounding of a block's time, and less than 0.1° at 50 Hz. */
  private static final long TOLERANCE_US = 5;

  private final double rateHz;
  private long[] samples = new long[1];
  private long[] timesUs = new long[1];
  private int count;

  WallClock(double rateHz) {
    this.rateHz = rateHz;
  }

  /**
   * Notes a block's time, and returns by how much it was later than the line.
   *
   * @param keepFrom the earliest sample whose time may still be asked for
   */
  long observe(long sample, long timeUs, long keepFrom) {
    long offUs = count == 0 ? 0 : timeUs - timeUs(sample);
    if (count == 0 || Math.abs(offUs) > TOLERANCE_US) {
      int stale = count == 0 ? 0 : anchorOf(keepFrom);
      count -= stale;
      if (count == samples.length) {
        samples = Arrays.copyOf(samples, 2 * count);
        timesUs = Arrays.copyOf(timesUs, 2 * count);
      }
      System.arraycopy(samples, stale, samples, 0, count);
      System.arraycopy(timesUs, stale, timesUs, 0, count);
      count -= count > 0 && samples[count - 1] == sample ? 1 : 0;
      samples[count] = sample;
      timesUs[count++] = timeUs;
    }
    return offUs;
  }

  long timeUs(long sample) {
    int anchor = anchorOf(sample);
    return timesUs[anchor] + Math.round((double) (sample - samples[anchor]) * 1e6 / rateHz);
  }

  /** Leaves as little as a tombstone needs. */
  void forgetAllButLatest() {
    samples = new long[] {samples[count - 1]};
    timesUs = new long[] {timesUs[count - 1]};
    count = 1;
  }

  private int anchorOf(long sample) {
    int found = Arrays.binarySearch(samples, 0, count, sample);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  void save(StateWriter out) {
    out.putLongs(Arrays.copyOf(samples, count));
    out.putLongs(Arrays.copyOf(timesUs, count));
  }

  void restore(StateReader in) {
    samples = in.getLongs();
    timesUs = in.getLongs();
    count = samples.length;
  }
}

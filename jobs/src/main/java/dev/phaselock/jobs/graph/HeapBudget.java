package dev.phaselock.jobs.graph;

import java.lang.management.ManagementFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Whether the heap has room for one more recording. All tasks of a JVM share one budget.
 *
 * <p>A recording is charged what its opening allocated. That overstates its size, so the heap
 * itself is measured before anything is refused. Measuring needs a full collection, which a lab far
 * from the limit never pays for.
 */
final class HeapBudget {
  static final HeapBudget SHARED =
      new HeapBudget(Runtime.getRuntime().maxMemory(), HeapBudget::collectAndMeasure);

  private static final long MEASURING_PAUSE_NS = TimeUnit.SECONDS.toNanos(10);

  private final long heapBytes;
  private final LongSupplier liveBytes;
  private long chargedBytes;

  /** The part of the charges of which no checkpoint has made its copy yet. */
  private long unsavedBytes;

  private long chargedWhenMeasured;
  private long measuredBytes;
  private long measuredAtNs = System.nanoTime() - MEASURING_PAUSE_NS;

  HeapBudget(long heapBytes, LongSupplier liveBytes) {
    this.heapBytes = heapBytes;
    this.liveBytes = liveBytes;
  }

  /** What this thread has allocated so far, or 0 on a JVM that does not count. */
  static long allocatedBytes() {
    return ManagementFactory.getThreadMXBean() instanceof com.sun.management.ThreadMXBean threads
        ? Math.max(0, threads.getCurrentThreadAllocatedBytes())
        : 0;
  }

  /** Whether less than this share of the heap will be taken after the next checkpoint. */
  synchronized boolean isBelow(double share) {
    double limit = share * heapBytes;
    boolean stale =
        System.nanoTime() - measuredAtNs >= MEASURING_PAUSE_NS
            || chargedBytes - chargedWhenMeasured > heapBytes / 50;
    if (projection() >= limit && stale) {
      measuredBytes = liveBytes.getAsLong();
      chargedWhenMeasured = chargedBytes;
      measuredAtNs = System.nanoTime();
    }
    return projection() < limit;
  }

  synchronized void charge(long bytes) {
    chargedBytes += bytes;
    unsavedBytes += bytes;
  }

  /** A checkpoint has copied recordings with these charges, or they have ended before one did. */
  synchronized void settle(long bytes, boolean copied) {
    measuredBytes += copied ? copySize(bytes) : 0;
    unsavedBytes -= bytes;
  }

  synchronized void refund(long bytes) {
    chargedBytes -= bytes;
  }

  private long projection() {
    return estimate() + copySize(unsavedBytes);
  }

  /** At most their share of all that is on the heap. */
  private long copySize(long charges) {
    return chargedBytes <= 0
        ? 0
        : Math.round((double) estimate() * (double) charges / (double) chargedBytes);
  }

  private long estimate() {
    return measuredBytes + chargedBytes - chargedWhenMeasured;
  }

  private static long collectAndMeasure() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}

package dev.phaselock.jobs.graph;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Spreads the writing of one task's checkpoint over time. At full speed it takes a whole core from
 * the live results, for as long as it lasts.
 */
final class CheckpointPace {
  private static final int REST_PER_WORK = 10;

  private final long patienceNs;
  private volatile long hurryFromNs = System.nanoTime();

  /** Takes the time after which a checkpoint rests no more. */
  CheckpointPace(Duration patience) {
    patienceNs = patience.toNanos();
  }

  void checkpointStarts() {
    hurryFromNs = System.nanoTime() + patienceNs;
  }

  void restAfter(long workNs) {
    LockSupport.parkNanos(Math.min(REST_PER_WORK * workNs, hurryFromNs - System.nanoTime()));
  }
}

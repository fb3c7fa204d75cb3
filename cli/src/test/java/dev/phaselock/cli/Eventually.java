package dev.phaselock.cli;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits on a condition, for long enough that only a fault can end the wait. */
public final class Eventually {
  private static final Duration PATIENCE = Duration.ofMinutes(4);

  private Eventually() {}

  public static void until(String what, Callable<Boolean> condition) throws Exception {
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      if (System.nanoTime() > deadlineNs) {
        throw new AssertionError("waited in vain until " + what);
      }
      Thread.sleep(100);
    }
  }
}

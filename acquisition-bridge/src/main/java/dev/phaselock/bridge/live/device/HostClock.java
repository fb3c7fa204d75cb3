package dev.phaselock.bridge.live.device;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** This computer's two clocks. */
public final class HostClock {
  private static final long QUICK_READING_US = 200;

  private HostClock() {}

  /** Microseconds on a clock that is never set. */
  public static long steadyUs() {
    return System.nanoTime() / 1000;
  }

  /** Microseconds since 1970. */
  public static long wallUs() {
    return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
  }

  /** The wall clock minus the steady one, from two readings with no pause between them. */
  public static long wallOffsetUs() {
    while (true) {
      long beforeUs = steadyUs();
      long wallUs = wallUs();
      if (steadyUs() - beforeUs < QUICK_READING_US) {
        return wallUs - beforeUs;
      }
    }
  }
}

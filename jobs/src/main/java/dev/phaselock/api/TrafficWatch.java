package dev.phaselock.api;

import dev.phaselock.jobs.graph.InputWatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The clock for a source of which nothing is known. It runs only while records arrive, so an outage
 * is no silence, and a recording is silent only while others on its task are not.
 */
final class TrafficWatch implements InputWatch {
  private static final long LONGEST_STEP_NS = TimeUnit.SECONDS.toNanos(1);

  private long lastNs = System.nanoTime();
  private final AtomicLong flowingNs = new AtomicLong();

  @Override
  public void recordArrived() {
    long nowNs = System.nanoTime();
    flowingNs.addAndGet(Math.min(nowNs - lastNs, LONGEST_STEP_NS));
    lastNs = nowNs;
  }

  @Override
  public Identity identity() {
    return new Identity("", "");
  }

  @Override
  public long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(flowingNs.get());
  }

  @Override
  public long readUpToMs() {
    return nowMs();
  }
}

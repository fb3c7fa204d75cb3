package dev.phaselock.bridge.live;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.live.lsl.Liblsl;
import dev.phaselock.bridge.spool.Spool;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs devices into a spool, each on its own thread, so that none can hold up another. */
public final class Acquisition implements AutoCloseable {
  private static final long CLOSING_MS = 3000;

  private final CountDownLatch stop = new CountDownLatch(1);
  private final List<SourcePublisher> outlets = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicInteger failures = new AtomicInteger();
  private final MarkerFeeds feeds;

  /** Refuses wrong settings before anything is opened. */
  public static void check(List<DeviceSettings> devices) {
    Sources.check(devices);
    // With nothing else to record, this should not have to wait for Kafka's answer.
    if (!devices.isEmpty() && devices.stream().allMatch(each -> each.source().startsWith("lsl:"))) {
      Liblsl.load();
    }
  }

  /** Starts every device. {@code report} gets lines for the user, from any thread. */
  public Acquisition(
      List<DeviceSettings> devices, Pace pace, Spool spool, Consumer<String> report) {
    feeds = new MarkerFeeds(report);
    for (DeviceSettings device : devices) {
      SourcePublisher outlet =
          new SourcePublisher(device, spool, devices.size() == 1, stop, report);
      outlets.add(outlet);
      try {
        feeds.connect(device, outlet.cues);
        Thread thread = new Thread(() -> run(outlet, pace), "phaselock-" + device.subject());
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((unused, failure) -> fail(outlet, failure.toString()));
        threads.add(thread);
      } catch (InputException e) {
        fail(outlet, e.getMessage());
      }
    }
    threads.forEach(Thread::start);
  }

  private void run(SourcePublisher outlet, Pace pace) {
    try {
      Sources.of(outlet.settings).run(outlet, pace);
    } catch (InputException e) {
      fail(outlet, e.getMessage());
    } finally {
      outlet.close();
    }
  }

  private void fail(SourcePublisher outlet, @Nullable String reason) {
    failures.incrementAndGet();
    outlet.report("failed: " + reason);
  }

  public boolean isRunning() {
    return threads.stream().anyMatch(Thread::isAlive);
  }

  /** A line for each device, with its rate, loss and lag. */
  public List<String> status() {
    return outlets.stream().map(SourcePublisher::status).toList();
  }

  /** Whether a device has failed for good, or samples were dropped for want of room. */
  public boolean hasFailed() {
    return failures.get() > 0 || outlets.stream().anyMatch(outlet -> outlet.droppedSamples() > 0);
  }

  /** Ends every recording, also that of a device which is stuck in connecting. */
  @Override
  public void close() {
    stop.countDown();
    join(threads, CLOSING_MS);
    outlets.forEach(SourcePublisher::close);
    feeds.close();
  }

  static void join(List<Thread> threads, long withinMs) {
    long endNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(withinMs);
    try {
      for (Thread thread : threads) {
        TimeUnit.NANOSECONDS.timedJoin(thread, endNs - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

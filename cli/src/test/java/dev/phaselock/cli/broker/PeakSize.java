package dev.phaselock.cli.broker;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.atomic.AtomicLong;

/** Adds up the lengths of a folder's files ten times a second, and keeps the largest sum. */
public final class PeakSize implements AutoCloseable {
  private final AtomicLong peak = new AtomicLong();
  private final Timer timer = new Timer(true);

  public PeakSize(Path folder) {
    TimerTask measure =
        new TimerTask() {
          @Override
          public void run() {
            peak.accumulateAndGet(size(folder.toFile()), Math::max);
          }
        };
    timer.schedule(measure, 0, 100);
  }

  public long bytes() {
    return peak.get();
  }

  private static long size(File file) {
    return file.length() + Arrays.stream(DiskUsage.within(file)).mapToLong(PeakSize::size).sum();
  }

  @Override
  public void close() {
    timer.cancel();
  }
}

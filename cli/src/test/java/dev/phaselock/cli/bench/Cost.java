package dev.phaselock.cli.bench;

import dev.phaselock.cli.Child;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What a process took. The memory is its peak resident size, which only Linux tells. */
record Cost(double wallS, double cpuS, long peakMib) {
  /** Follows a process to its successful end. */
  static Cost of(Child child) throws IOException, InterruptedException {
    Process process = child.process();
    double cpuS = 0;
    long peakMib = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      cpuS = Math.max(cpuS, cpuS(process.toHandle()));
      peakMib = Math.max(peakMib, peakMib(process.toHandle()));
    }
    if (process.exitValue() != 0) {
      throw new IOException(child.log());
    }
    return new Cost((System.nanoTime() - child.startNs()) / 1e9, cpuS, peakMib);
  }

  static double cpuS(ProcessHandle process) {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }

  static long peakMib(ProcessHandle process) {
    try (Stream<String> lines =
        Files.lines(Path.of("/proc", Long.toString(process.pid()), "status"))) {
      return lines
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
          .sum();
    } catch (IOException | UncheckedIOException untold) {
      return 0;
    }
  }
}

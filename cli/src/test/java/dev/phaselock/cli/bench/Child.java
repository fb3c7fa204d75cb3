package dev.phaselock.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A whole process under measurement. */
final class Child implements AutoCloseable {
  /** What a process took. The memory is its peak resident size, which only Linux tells. */
  record Cost(double wallS, double cpuS, long peakMib) {}

  private final Process process;
  private final Path log;
  private final long startNs = System.nanoTime();

  Child(Path log, Object... command) throws IOException {
    this.log = log;
    ProcessBuilder builder = new ProcessBuilder(Stream.of(command).map(String::valueOf).toList());
    // These pin OpenBLAS to slow kernels, which would flatter us.
    builder.environment().keySet().removeAll(List.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static Child phaselock(Path log, Object... arguments) throws IOException {
    return new Child(
        log,
        Stream.concat(
                Stream.of(Path.of(System.getProperty("phaselock.root"), "phaselock")),
                Stream.of(arguments))
            .toArray());
  }

  /** Waits for a successful end. */
  Cost await() throws IOException, InterruptedException {
    double cpuS = 0;
    long peakMib = 0;
    while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
      cpuS = Math.max(cpuS, cpuS());
      peakMib = Math.max(peakMib, peakMib());
    }
    if (process.exitValue() != 0) {
      throw new IOException(Files.readString(log));
    }
    return new Cost((System.nanoTime() - startNs) / 1e9, cpuS, peakMib);
  }

  void awaitOutput(String text) throws IOException, InterruptedException {
    while (!Files.readString(log).contains(text)) {
      if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
        throw new IOException(Files.readString(log));
      }
    }
  }

  double cpuS() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }

  long peakMib() {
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

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}

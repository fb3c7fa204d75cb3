package dev.phaselock.cli.bench;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Live subjects with alpha, and a trial every 2 s. They start one after another, over the first
 * seconds, as amplifiers do. Every block has a time at which it is due, so a generator that falls
 * behind shows as delay.
 */
record Load(
    int subjects,
    int channels,
    int rateHz,
    int blockSamples,
    int seconds,
    long startNs,
    long startUs) {
  private static final int LOOP_S = 40;
  private static final int TRIAL_S = 2;
  private static final int STAGGER_S = 4;
  private static final int START_S = 3;

  /** A load that starts shortly. */
  static Load soon(int subjects, int channels, int rateHz, int blockSamples, int seconds) {
    Instant now = Instant.now();
    long startNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_S);
    long startUs = ChronoUnit.MICROS.between(Instant.EPOCH, now.plusSeconds(START_S));
    return new Load(subjects, channels, rateHz, blockSamples, seconds, startNs, startUs);
  }

  /** When the block that holds this sample is handed to the publisher: as its last one is taken. */
  long dueNs(int subject, long sample) {
    long blockNs = 1_000_000_000L * blockSamples / rateHz;
    return startNs
        + (lateBlocks(subject) + sample / blockSamples) * blockNs
        + blockNs * subject / subjects;
  }

  /** A wall time on the clock of {@link System#nanoTime}. */
  long nanos(long wallUs) {
    return startNs + 1000 * (wallUs - startUs);
  }

  boolean isAfter(int warmUpS, long timeNs) {
    return timeNs - startNs > TimeUnit.SECONDS.toNanos(warmUpS);
  }

  private long timeUs(int subject, long firstSample) {
    return startUs
        + (dueNs(subject, firstSample) - startNs) / 1000
        - 1_000_000L * (blockSamples - 1) / rateHz;
  }

  private int lateBlocks(int subject) {
    return subject % 100 * blocks(STAGGER_S) / 100;
  }

  private int blocks(int durationS) {
    return durationS * rateHz / blockSamples;
  }

  void publish(KafkaSettings kafka) {
    List<String> names = Simulation.montage(channels);
    Simulation made =
        new Simulation(
            "s",
            "r",
            names,
            new Timebase(rateHz, 0, 0),
            Long.MAX_VALUE,
            Simulation.resting(1, channels));
    List<float[]> loop =
        IntStream.range(0, blocks(LOOP_S))
            .mapToObj(i -> made.block((long) i * blockSamples, blockSamples).samplesUv())
            .toList();
    List<Block.Header> headers =
        IntStream.range(0, subjects)
            .mapToObj(s -> new Block.Header(Integer.toString(s), "r", "load", rateHz, names))
            .toList();
    try (Publisher publisher = new Publisher(kafka, Publisher.Tuning.LOW_DELAY)) {
      for (long tick = 0; tick < blocks(seconds); tick++) {
        for (int s = 0; s < subjects; s++) {
          long index = tick - lateBlocks(s);
          if (index >= 0) {
            long first = index * blockSamples;
            sleepUntil(dueNs(s, first));
            List<Marker> markers =
                index % blocks(TRIAL_S) == 0 ? List.of(new Marker(first, 0, "trial")) : List.of();
            publisher.publish(
                new Block(
                    headers.get(s),
                    first,
                    timeUs(s, first),
                    loop.get((int) ((index + s) % loop.size())),
                    markers,
                    List.of(),
                    false));
          }
        }
      }
    }
  }

  /**
   * Sleeps for at least a millisecond or not at all, or waking would take more time than
   * publishing.
   */
  private static void sleepUntil(long dueNs) {
    while (System.nanoTime() < dueNs) {
      LockSupport.parkNanos(Math.max(1_000_000, dueNs - System.nanoTime()));
    }
  }
}

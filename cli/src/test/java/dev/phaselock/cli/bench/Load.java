package dev.phaselock.cli.bench;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Live subjects at 250 Hz in blocks of 40 ms, with a trial every 2 s. They start one after another,
 * over the first seconds, as amplifiers do. Every block has a time at which it is due, so a
 * generator that falls behind shows as delay.
 */
record Load(int subjects, int channels, int seconds, long startNs) {
  static final int RATE_HZ = 250;
  static final int BLOCK_SAMPLES = 10;

  private static final long BLOCK_NS = 40_000_000;
  private static final int LOOP_BLOCKS = 1000;
  private static final int TRIAL_BLOCKS = 50;
  private static final int STAGGER_BLOCKS = 100;

  /** When the block that holds this sample is handed to the publisher. */
  long dueNs(int subject, long sample) {
    return startNs
        + (subject % STAGGER_BLOCKS + sample / BLOCK_SAMPLES) * BLOCK_NS
        + BLOCK_NS * subject / subjects;
  }

  void publish(KafkaSettings kafka) {
    List<String> names = Simulation.montage(channels);
    Simulation made =
        new Simulation(
            "s",
            "r",
            names,
            new Timebase(RATE_HZ, 0, 0),
            Long.MAX_VALUE,
            Simulation.resting(1, channels));
    List<float[]> loop =
        IntStream.range(0, LOOP_BLOCKS)
            .mapToObj(i -> made.block((long) i * BLOCK_SAMPLES, BLOCK_SAMPLES).samplesUv())
            .toList();
    List<Block.Header> headers =
        IntStream.range(0, subjects)
            .mapToObj(s -> new Block.Header(Integer.toString(s), "r", "load", RATE_HZ, names))
            .toList();
    try (Publisher publisher = new Publisher(kafka, Publisher.Tuning.LOW_DELAY)) {
      for (long tick = 0; tick < (long) seconds * RATE_HZ / BLOCK_SAMPLES; tick++) {
        for (int s = 0; s < subjects; s++) {
          long index = tick - s % STAGGER_BLOCKS;
          if (index >= 0) {
            long first = index * BLOCK_SAMPLES;
            sleepUntil(dueNs(s, first));
            List<Marker> markers =
                index % TRIAL_BLOCKS == 0 ? List.of(new Marker(first, 0, "trial")) : List.of();
            publisher.publish(
                new Block(
                    headers.get(s),
                    first,
                    index * BLOCK_NS / 1000,
                    loop.get((int) ((index + s) % LOOP_BLOCKS)),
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

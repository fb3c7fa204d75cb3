package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Cues;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.schemas.avro.Event;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A day of signal through a job's process, 600 times as fast as it happened. Timeouts run on the
 * real clock, so they are shortened by about as much.
 */
@Tag("slow")
@Tag("soak")
class SoakTest {
  private static final int HOURS = 24;
  private static final int RECORDINGS = 10_000;
  private static final int RATE_HZ = 40;
  private static final int STEP_S = 10;
  private static final long STEP_NS = STEP_S * 1_000_000_000L / 600;
  private static final int STEPS_IN_HOUR = 3600 / STEP_S;
  private static final int STEPS = HOURS * STEPS_IN_HOUR;
  private static final int RECORDING_STEPS = 3;
  private static final String CONFIG =
      """
      idle-timeout: 2s
      stall-timeout: 1s
      phase: {frequencies: [10], window: 2s, hop: 5s}
      analytic:
        bands: [{name: alpha, center: 10, pass: 2, stop: 4}]
        ensemble: 1
        emit: false
      plv: {pairs: all, window: 4s, hop: 5s}
      decode: {window: 1s, targets: [{id: x, frequency: 8}, {id: y, frequency: 10}]}
      groups:
        - {name: pair, subjects: [all-day, s0], channels: [C3], band: alpha, window: 4s, hop: 5s}
      """;

  @TempDir Path folder;
  private final List<Long> heapBytes = new ArrayList<>();
  private final List<Long> stateBytes = new ArrayList<>();

  @Test
  void heapAndCheckpointsStayFlat() throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), CONFIG);
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      Traffic traffic = Traffic.on(broker.address(), "eeg", null);
      List<Object> command =
          traffic.command(
              "job",
              "-c",
              config,
              "--state",
              folder.resolve("state"),
              "--checkpoint-interval",
              "500ms");
      try (Child job = Child.start(folder, command).awaitLog("The job is running")) {
        Eventually.until("there is a checkpoint", () -> checkpointBytes() > 0);
        long emptyBytes = checkpointBytes();
        playDay(traffic, job);
        System.out.printf(
            "Checkpoint bytes by hour: %s%nLive heap bytes by third hour: %s%n",
            stateBytes, heapBytes);
        Eventually.until(
            "every tombstone has expired", () -> checkpointBytes() < emptyBytes + 1000);
        job.stop(0);
        assertThat(job.log()).doesNotContain("warning");
      }
      assertThat(traffic.events("end", "idle").stream().map(Event::getRecording).distinct())
          .hasSize(RECORDINGS + 1);
      assertThat(traffic.events("error")).isEmpty();
    }
    // What is kept for good would double between these spans.
    assertThat(Collections.max(stateBytes.subList(16, 24)))
        .isLessThan(Collections.max(stateBytes.subList(4, 12)) * 3 / 2);
    assertThat(heapBytes.get(7)).isLessThan(Collections.max(heapBytes.subList(1, 4)) + (4 << 20));
  }

  /** One subject records all day on a drifting clock. One recording in ten never ends. */
  private void playDay(Traffic traffic, Child job) throws Exception {
    Simulation allDay = recording("all-day", "day", 0, STEPS * STEP_S);
    try (Publisher publisher = new Publisher(traffic.kafka(), Publisher.Tuning.THROUGHPUT)) {
      long dueNs = System.nanoTime();
      for (int step = 0; step < STEPS; step++) {
        publisher.publish(allDay.block((long) step * STEP_S * RATE_HZ, STEP_S * RATE_HZ));
        for (int age = 0; age < RECORDING_STEPS; age++) {
          for (int n = firstAt(step - age); n < firstAt(step - age + 1); n++) {
            int seconds = RECORDING_STEPS * STEP_S + (n % 10 == 0 ? 1 : 0);
            publisher.publish(
                recording("s" + n % 500, "r" + n, step - age, seconds)
                    .block((long) age * STEP_S * RATE_HZ, STEP_S * RATE_HZ));
          }
        }
        dueNs += STEP_NS;
        Thread.sleep(Math.max(0, dueNs - System.nanoTime()) / 1_000_000);
        if ((step + 1) % STEPS_IN_HOUR == 0) {
          traffic.awaitRead();
          measure(job);
          dueNs = System.nanoTime();
        }
      }
    }
  }

  private void measure(Child job) throws Exception {
    stateBytes.add(checkpointBytes());
    if (stateBytes.size() % 3 == 0) {
      heapBytes.add(liveHeapBytes(job));
    }
  }

  static long liveHeapBytes(Child child) throws Exception {
    // The histogram follows a full collection, and its last word is the total.
    String histogram =
        Programs.output(Child.jdkTool("jcmd"), child.process().pid(), "GC.class_histogram").strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  /** How many recordings start before this step. */
  private static int firstAt(int step) {
    return Math.min(RECORDINGS, Math.max(0, step) * RECORDINGS / (STEPS - RECORDING_STEPS));
  }

  private static Simulation recording(String subject, String id, int step, int seconds) {
    return new Simulation(
        subject,
        id,
        Simulation.montage(2),
        new Timebase(RATE_HZ, 1_767_571_200_000_000L + 1_000_000L * STEP_S * step, 20),
        (long) seconds * RATE_HZ,
        List.of(
            new Tone(10.1, Pickup.everywhere(2, 20, 0)), new Cues(12 * RATE_HZ, 0, List.of("y"))));
  }

  /**
   * Of the latest that is complete. Files come and go meanwhile, which {@link File} puts up with.
   */
  private long checkpointBytes() {
    return within(folder.resolve("state/checkpoints").toFile())
        .flatMap(SoakTest::within)
        .filter(checkpoint -> new File(checkpoint, "_metadata").exists())
        .max(
            Comparator.comparingLong(
                checkpoint -> Long.parseLong(checkpoint.getName().substring(4))))
        .map(checkpoint -> within(checkpoint).mapToLong(File::length).sum())
        .orElse(0L);
  }

  private static Stream<File> within(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Arrays::stream);
  }
}

package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.Publisher;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.bridge.simulator.Tone;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.PeakSize;
import dev.phaselock.cli.broker.SmallDisk;
import dev.phaselock.schemas.avro.Event;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code up} in a process of its own, with its data on a small disk. */
@Tag("slow")
class SmallDiskTest {
  private static final int RATE_HZ = 32;
  private static final int HOUR = 3600 * RATE_HZ;
  private static final int BLOCK = HOUR / 30;
  private static final int HOURS = 7 * 24;
  private static final int SAMPLE_BYTES = 2 * Float.BYTES;
  private static final String CONFIG =
      """
      quality: {action: "off"}
      phase: {frequencies: [10], window: 2s, hop: 30s}
      """;

  @TempDir Path folder;
  private Traffic traffic;

  @Tag("faults")
  @Test
  void itStartsAgainOnAFullDisk() throws Exception {
    try (SmallDisk disk = SmallDisk.mount(folder.resolve("disk"), 128)) {
      try (Child up = up(disk)) {
        traffic.publish(List.of(recording("before", 0, BLOCK).block(0, BLOCK)));
        traffic.awaitRead();
        up.stop(0);
      }
      disk.fill();
      try (Child up = up(disk)) {
        traffic.publish(List.of(recording("after", 1, BLOCK).block(0, BLOCK)));
        traffic.awaitRead();
        assertThat(traffic.events("end").stream().map(Event::getSubject))
            .containsExactlyInAnyOrder("before", "after");
        up.stop(0);
        assertThat(up.log()).contains("Resumed from", "has only", "will resume from");
      }
    }
  }

  /** One subject records all week, and another for two minutes in each hour. */
  @Tag("soak")
  @Test
  void aWeekStaysWithinTheLimitAndIsArchivedWhole() throws Exception {
    Path archive = folder.resolve("archive");
    List<Long> heapBytes = new ArrayList<>();
    try (SmallDisk disk = SmallDisk.mount(folder.resolve("disk"), 160);
        PeakSize peak = new PeakSize(disk.root().resolve("kafka"));
        Child up = up(disk, "--max-disk", "64MB", "--record", archive);
        Admin admin = Admin.create(traffic.kafka().client())) {
      Simulation week = recording("all-week", 0, HOURS * HOUR);
      for (int hour = 0; hour < HOURS; hour += 4) {
        publishHours(week, hour, hour + 4);
        traffic.awaitRead();
        long sent = (hour + 4L) * (HOUR + BLOCK) * SAMPLE_BYTES;
        Eventually.until("the archive holds " + sent + " bytes", () -> archived(archive) >= sent);
        if ((hour + 4) % 24 == 0) {
          heapBytes.add(SoakTest.liveHeapBytes(up));
        }
      }
      int ids = admin.listTransactions().all().get().size();
      up.stop(0);
      System.out.printf(
          "Largest folder: %d%nLive heap by day: %s%nTransactional ids: %d%n",
          peak.bytes(), heapBytes, ids);

      assertThat(up.log()).contains("To stay within --max-disk").doesNotContain("Kafka deleted");
      assertThat(peak.bytes()).isBetween(48L << 20, 64L << 20);
      assertThat(ids).isBetween(1, 4);
    }
    assertThat(archived(archive)).isEqualTo((long) HOURS * (HOUR + BLOCK) * SAMPLE_BYTES);
    assertThat(heapBytes.get(6)).isLessThan(Collections.max(heapBytes.subList(1, 3)) + (4 << 20));
  }

  private void publishHours(Simulation week, int from, int to) {
    try (Publisher publisher = new Publisher(traffic.kafka(), Publisher.Tuning.THROUGHPUT)) {
      for (int hour = from; hour < to; hour++) {
        publisher.publish(recording("hourly", hour, BLOCK).block(0, BLOCK));
        for (int first = 0; first < HOUR; first += BLOCK) {
          publisher.publish(week.block((long) hour * HOUR + first, BLOCK));
        }
      }
    }
  }

  private Child up(SmallDisk disk, Object... flags) throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), CONFIG);
    int port = Child.freePort();
    List<Object> command = new ArrayList<>(List.of("up", "-c", config, "--data", disk.root()));
    command.addAll(List.of("--port", port, "--dashboard-port", 0, "--partitions", 2));
    command.addAll(List.of("--delivery", "exactly-once", "--checkpoint-interval", "500ms"));
    command.addAll(List.of(flags));
    Child up = Child.start(folder, command).awaitLog("the job is running");
    traffic = Traffic.on("127.0.0.1:" + port, "eeg", null);
    return up;
  }

  private static Simulation recording(String subject, int hour, long samples) {
    return new Simulation(
        subject,
        "r" + hour,
        Simulation.montage(2),
        new Timebase(RATE_HZ, 1_767_571_200_000_000L + 3_600_000_000L * hour, 0),
        samples,
        List.of(new Tone(10.1, Pickup.everywhere(2, 20, 0))));
  }

  /** The bytes of the archive's samples. */
  private static long archived(Path archive) throws Exception {
    try (Stream<Path> files = Files.walk(archive)) {
      return files
          .filter(file -> file.toString().endsWith(".eeg"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    } catch (UncheckedIOException renamedMeanwhile) {
      return 0;
    }
  }
}

package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Eventually;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.cli.record.Streams;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The processes that keep an archive, and the broker under them, are killed. */
@Tag("faults")
@Tag("slow")
@Timeout(900)
class RecordFaultTest {
  @TempDir Path folder;
  private final List<Child> children = new ArrayList<>();

  @AfterEach
  void killChildren() {
    children.forEach(Child::kill);
  }

  private Child start(List<Object> command) throws IOException {
    children.add(Child.start(folder, command));
    return children.get(children.size() - 1);
  }

  private Path archive() {
    return folder.resolve("archive");
  }

  private long archivedSamples() throws IOException {
    try (Stream<Path> files =
        Files.isDirectory(archive()) ? Files.walk(archive()) : Stream.empty()) {
      return files
              .filter(file -> file.toString().endsWith(".eeg"))
              .mapToLong(file -> file.toFile().length())
              .sum()
          / Streams.CHANNELS.size()
          / Float.BYTES;
    } catch (UncheckedIOException fileWentAway) {
      return -1;
    }
  }

  @Test
  void runGivesTheLiveResultsAfterTwoKillsAndRetention() throws Exception {
    try (TemporaryBroker broker = new TemporaryBroker(0);
        Lab lab = new Lab(folder, Traffic.on(broker.address(), "eeg", null))) {
      List<Object> record = lab.traffic.command("record", "-o", archive(), "--roll", "4s");
      Child job = lab.job("exactly-once");
      Child bridge = lab.bridge();
      lab.traffic.awaitProgress();
      Map<String, String> atKill = Map.of();
      for (int kills = 0; kills < 2; kills++) {
        long before = archivedSamples();
        Child recorder = start(record);
        Eventually.until("the archive grows", () -> archivedSamples() > before + 500);
        lab.traffic.awaitProgress();
        recorder.kill();
        atKill = Streams.files(archive(), "");
      }
      Child recorder = start(record).awaitLog("Archiving");
      lab.finish(bridge);
      // A live group writes its last rows after stall-timeout.
      Thread.sleep(50_000);
      job.stop(0);
      recorder.stop(0);
      Path live = folder.resolve("live");
      lab.traffic.run("collect", "-o", live).succeeded();
      for (String topic : List.of("samples", "phase", "events")) {
        RecordTest.expire(lab.traffic, topic, 5);
      }
      assertThat(lab.traffic.run("record", "-o", archive(), "--once").succeeded().err())
          .doesNotContain("warning: Kafka");

      Map<String, String> now = Streams.files(archive(), "");
      atKill.forEach(
          (name, bytes) ->
              assertThat(now.getOrDefault(name, "").startsWith(bytes)).as(name).isTrue());
      Cli.run("run", "-c", lab.config, "-o", folder.resolve("again"), "--no-report", archive())
          .succeeded();
      RecordTest.assertSameTables(folder.resolve("again"), live);
      Cli.run("collect", "--archive", archive(), "-o", folder.resolve("kept")).succeeded();
      RecordTest.assertSameTables(folder.resolve("kept"), live);
    }
  }

  @Test
  void aLogThatWasCutAndHasGrownAgainIsReportedAndRead() throws Exception {
    int port = Child.freePort();
    List<Object> brokerCommand =
        List.of("broker", "--port", port, "--data", folder.resolve("kafka"));
    Child broker = start(brokerCommand).awaitLog("Kafka is ready");
    Traffic traffic = Traffic.on("127.0.0.1:" + port, "lab", null);
    traffic.publish(Streams.steady(Streams.header("s", "first"), 0, 160));
    traffic.publish(Streams.steady(Streams.header("s", "first"), 160, 320));
    Child running = start(traffic.command("record", "-o", archive()));
    Path stopped = folder.resolve("stopped");
    traffic.run("record", "-o", stopped, "--once").succeeded();
    Eventually.until("the first is archived", () -> archivedSamples() == 320);

    broker.kill();
    for (int partition = 0; partition < 2; partition++) {
      Path log = folder.resolve("kafka/lab.samples-" + partition + "/00000000000000000000.log");
      try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
        file.setLength(Math.max(0, file.length() - 10));
      }
    }
    start(brokerCommand).awaitLog("Kafka is ready");
    List<Block> later = Streams.steady(Streams.header("s", "later"), 0, 800);
    traffic.publish(later);

    assertThat(traffic.run("record", "-o", stopped, "--once").succeeded().err())
        .containsOnlyOnce("was cut");
    Eventually.until("the later one is archived", () -> archivedSamples() == 320 + 800);
    running.stop(0);
    assertThat(running.log()).containsOnlyOnce("was cut");
    assertThat(Streams.files(stopped, ".eeg"))
        .hasSize(2)
        .isEqualTo(Streams.files(archive(), ".eeg"));
  }

  @Test
  void upArchivesTheLastResultsBeforeItStops() throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), "phase: {frequencies: [10]}");
    int port = Child.freePort();
    Child up =
        start(
            List.of(
                "up",
                "-c",
                config,
                "--data",
                folder.resolve("data"),
                "--port",
                port,
                "--dashboard-port",
                0,
                "--record",
                archive()));
    up.awaitLog("the job is running");
    Traffic traffic = Traffic.on("127.0.0.1:" + port, "eeg", null);
    traffic.publish(Streams.steady(Streams.header("s", "r"), 0, 1264));
    traffic.publish(List.of(Streams.with(Streams.block(Streams.header("s", "r"), 1264, 16), true)));
    Eventually.until("the recording has ended", () -> !traffic.events("end").isEmpty());
    up.stop(0);

    Cli.run("collect", "--archive", archive(), "-o", folder.resolve("kept")).succeeded();
    assertThat(archivedSamples()).isEqualTo(1280);
    assertThat(folder.resolve("kept/s/r/events.csv")).content().contains(",end,1280,");
  }
}

package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Eventually;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.kafka.Delivery;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.testing.Script;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The broker is killed, and its log of samples loses records that the job has read. */
@Tag("faults")
@Tag("slow")
@Timeout(900)
class PowerCutTest {
  private static final Config CONFIG =
      Config.of(new Yaml("lab.yaml", "phase: {frequencies: [10], window: 1s, hop: 1s}"));

  @TempDir Path folder;
  private int port;
  private Child broker;

  @AfterEach
  void stopBroker() {
    broker.kill();
  }

  /** One block for each second. */
  private static List<Block> recording(String name, int seconds) {
    Script script =
        Script.of(Script.tone(0, 0)).as(new Block.Header("s", name, "amp", 100, List.of("Cz")));
    List<Block> blocks = new ArrayList<>(script.blocks(0, 100L * seconds, 100));
    blocks.add(script.end(100L * seconds));
    return blocks;
  }

  @ParameterizedTest(name = "{0}, {1} of the log kept, {2} s sent afterwards, job running: {3}")
  @CsvSource({
    "AT_LEAST_ONCE, 0.5, 60, false",
    "EXACTLY_ONCE, 0.5, 5, false",
    "EXACTLY_ONCE, 0, 60, false",
    "AT_LEAST_ONCE, 0.5, 60, true"
  })
  void whatIsNewIsProcessedAndNothingIsRepeated(
      Delivery delivery, double kept, int seconds, boolean running) throws Exception {
    port = Child.freePort();
    startBroker();
    Traffic traffic = Traffic.on("127.0.0.1:" + port, "lab", null);
    for (String name : List.of("first", "second", "third", "fourth")) {
      traffic.publish(recording(name, 10));
    }
    JobSettings settings = Traffic.quick(CONFIG, 1, delivery);
    Path state = folder.resolve("state");
    if (!running) {
      traffic.process(settings, state);
      cutPower(kept);
      traffic.publish(recording("later", seconds));
    }
    try (LiveJob job = new LiveJob(settings, traffic.kafka(), state, line -> {})) {
      job.awaitStart(new CompletableFuture<>());
      if (running) {
        traffic.awaitRead();
        cutPower(kept);
        traffic.publish(recording("later", seconds));
      }
      Eventually.until(
          "the later recording has ended",
          () -> traffic.events("end").stream().anyMatch(end -> end.getRecording().equals("later")));
    }

    assertThat(traffic.read(List.of(Topic.PHASE)))
        .map(stored -> ((PhaseWindow) stored.record()).getRecording())
        .hasSize(4 * 9 + seconds - 1)
        .filteredOn("later"::equals)
        .hasSize(seconds - 1);
    assertThat(traffic.events("repeat", "gap")).isEmpty();
    assertThat(traffic.events("truncated"))
        .singleElement()
        .extracting(Event::getDetail)
        .asString()
        .contains(kept == 0 ? "offset 0" : "offset 22", kept == 0 ? "44 records" : "22 records");
  }

  /** Each recording is a quarter of the log, but for the length of its name. */
  private void cutPower(double kept) throws Exception {
    broker.kill();
    for (int partition = 0; partition < 2; partition++) {
      Path log = folder.resolve("kafka/lab.samples-" + partition + "/00000000000000000000.log");
      try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
        file.setLength(kept == 0 || file.length() == 0 ? 0 : (long) (kept * file.length()) + 50);
      }
    }
    startBroker();
  }

  private void startBroker() throws Exception {
    broker =
        Child.start(folder, List.of("broker", "--port", port, "--data", folder.resolve("kafka")));
    broker.awaitLog("Kafka is ready");
  }
}

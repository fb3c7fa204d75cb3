package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Programs;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.Rows.Row;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Limits;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * One live job with two tasks on a real broker. Each trouble has a subject, one partition stays
 * empty, and no recording ever ends, so every result here came without a flush.
 */
class DesignRulesTest {
  private static final long IN_2026_US = 1_797_000_000_000_000L;
  private static final long IN_2009_US = 1_250_093_700_000_000L;

  private static final List<Integer> CENTRES =
      IntStream.rangeClosed(1, 19).mapToObj(i -> 50 * i).toList();

  @TempDir static Path folder;
  private static TemporaryBroker broker;
  private static Child job;
  private static KafkaProducer<byte[], byte[]> producer;
  private static Cli collected;

  @BeforeAll
  @Timeout(300)
  static void streamAndCollect() throws Exception {
    broker = new TemporaryBroker(0);
    Topics.createMissing(KafkaSettings.of(broker.address()));
    Path config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            "stall-timeout: 1h\nphase: {frequencies: [10], window: 1s, hop: 500ms}");
    job =
        Child.start(
            folder, List.of("job", "-c", config, "--kafka", broker.address(), "--parallelism", 2));
    producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                broker.address(),
                "max.request.size",
                Topics.MAX_SAMPLES_MESSAGE_BYTES),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    stream();
    producer.close();
    do {
      assertThat(job.process().isAlive()).as(job.log()).isTrue();
      Thread.sleep(500);
      collected =
          Cli.run(
                  "collect",
                  "--kafka",
                  broker.address(),
                  "-o",
                  folder.resolve("out"),
                  "--overwrite")
              .succeeded();
    } while (!allCame());
  }

  private static double tone(int n) {
    return 10 * Math.cos(2 * Math.PI * n / 10);
  }

  private static void stream() {
    send("silent", block("silent", 0, IN_2026_US, DesignRulesTest::tone));
    for (int first = 0; first < 1000; first += 100) {
      send("live", block("live", first, IN_2026_US, DesignRulesTest::tone));
      send("old", block("old", first, IN_2009_US, DesignRulesTest::tone));
      send("repeat", block("repeat", first, IN_2026_US, DesignRulesTest::tone));
      send("nan", block("nan", first, IN_2026_US, n -> n >= 400 && n < 500 ? Double.NaN : tone(n)));
      send("flat", block("flat", first, IN_2026_US, n -> n >= 201 && n < 600 ? 3 : tone(n)));
      if (first != 400) {
        send("gap", block("gap", first, IN_2026_US, DesignRulesTest::tone));
      }
      if (first == 300) {
        send("repeat", block("repeat", 100, IN_2026_US, DesignRulesTest::tone));
        send("live", "junk".getBytes(StandardCharsets.UTF_8));
        send("live", null);
        send("live", new byte[Limits.MAX_BLOCK_BYTES + 1]);
        Block.Header slow = new Block.Header("slow", "r", "amp", 16, List.of("C3"));
        send(
            "slow",
            new BlockCodec()
                .encode(
                    new Block(
                        slow, 0, IN_2026_US, new float[] {1, 2}, List.of(), List.of(), false)));
      }
    }
  }

  /** A second at 100 Hz: C3 as given, and C4 a clean tone. */
  private static byte[] block(String subject, int first, long startUs, IntToDoubleFunction c3) {
    float[] values = new float[200];
    for (int n = 0; n < 100; n++) {
      values[2 * n] = (float) c3.applyAsDouble(first + n);
      values[2 * n + 1] = (float) tone(first + n);
    }
    Block.Header header = new Block.Header(subject, "r", "amp", 100, List.of("C3", "C4"));
    return new BlockCodec()
        .encode(
            new Block(
                header, first, startUs + 10_000L * first, values, List.of(), List.of(), false));
  }

  private static void send(String subject, byte[] value) {
    int partition = subject.equals("silent") ? 0 : 1 + subject.length() % 2;
    Future<?> unused =
        producer.send(
            new ProducerRecord<>(
                "eeg.samples", partition, subject.getBytes(StandardCharsets.UTF_8), value));
  }

  private static boolean allCame() throws IOException {
    for (String subject : List.of("live", "old", "repeat", "nan", "flat", "gap")) {
      if (!Files.exists(file(subject, "phase"))
          || !Files.exists(file(subject, "events"))
          || !centres(subject, "C4").contains(950)) {
        return false;
      }
    }
    return Files.exists(file("silent", "phase"))
        && Files.exists(file("slow", "events"))
        && collected.err().split("was not used", -1).length > 3;
  }

  @AfterAll
  static void stop() throws Exception {
    job.close();
    broker.close();
  }

  private static Path file(String subject, String feature) {
    return folder.resolve("out/" + subject + "/r/" + feature + ".csv");
  }

  /** The windows in which the channel has a phase. */
  private static List<Integer> centres(String subject, String channel) throws IOException {
    return Rows.of(file(subject, "phase")).stream()
        .filter(row -> row.text("channel").equals(channel) && !row.text("phase_deg").isEmpty())
        .map(row -> (int) row.number("sample"))
        .toList();
  }

  private static List<Integer> centresWithout(Integer... missing) {
    return CENTRES.stream().filter(centre -> !Set.of(missing).contains(centre)).toList();
  }

  private static List<String> events(String subject) throws IOException {
    return Rows.of(file(subject, "events")).stream()
        .map(
            row ->
                (row.text("kind") + " " + row.text("sample") + " " + row.text("channel")).strip())
        .toList();
  }

  @Test
  void aSilentSubjectAndAnEmptyPartitionDelayNobody() throws IOException {
    assertThat(centres("silent", "C3")).containsExactly(50);
    assertThat(centres("live", "C3")).isEqualTo(CENTRES);
    assertThat(Rows.of(file("live", "phase")))
        .allSatisfy(row -> assertThat(row.number("locked_phase_deg")).isCloseTo(0, within(0.1)));
  }

  @Test
  void aRecordingFrom2009RunsBesideALiveOne() throws IOException {
    assertThat(centres("old", "C3")).isEqualTo(CENTRES);
    assertThat(Rows.of(file("old", "events")))
        .extracting((Row row) -> row.text("detail"))
        .containsExactly("2009-08-12T16:15:00Z");
  }

  @Test
  void aRepeatedBlockIsDroppedAndNoted() throws IOException {
    assertThat(Files.readString(file("repeat", "phase")).replace("repeat", "live"))
        .isEqualTo(Files.readString(file("live", "phase")));
    assertThat(events("repeat")).containsExactly("clock 0", "repeat 100");
  }

  @Test
  void noWindowSpansAGap() throws IOException {
    assertThat(centres("gap", "C3")).isEqualTo(centresWithout(400, 450, 500));
    assertThat(events("gap")).containsExactly("clock 0", "gap 400", "clock 500");
  }

  @Test
  void nanEmptiesOnlyItsChannel() throws IOException {
    assertThat(centres("nan", "C3")).isEqualTo(centresWithout(400, 450, 500));
    assertThat(centres("nan", "C4")).isEqualTo(CENTRES);
    assertThat(events("nan")).containsExactly("clock 0", "nan 400 C3");
  }

  @Test
  void aFlatChannelIsEmptyUntilItMoves() throws IOException {
    assertThat(centres("flat", "C3"))
        .isEqualTo(centresWithout(250, 300, 350, 400, 450, 500, 550, 600));
    assertThat(centres("flat", "C4")).isEqualTo(CENTRES);
    assertThat(events("flat"))
        .filteredOn(event -> !event.startsWith("artefact"))
        .containsExactly("clock 0", "flat 400 C3", "recovered 600 C3");
  }

  @Test
  void junkBecomesDeadLettersAndAnUnsuitableSubjectAnError() throws IOException {
    assertThat(collected.err())
        .contains("eeg.samples, partition 1", "not a SampleBlock", "has no value", "oversized");
    assertThat(events("slow")).contains("error 0");
  }

  @Test
  @Timeout(120)
  void kcatAndPythonPublishABlockAndReadItsResult() throws Exception {
    assumeTrue(Programs.works("kcat", "-V"), "needs kcat");
    String script =
        """
        cd "$1" && "$2" docs/examples/publish.py schemas/src/main/avro/SampleBlock.avsc > "$4" &&
        kcat -P -b "$3" -t eeg.samples -k s01 "$4" &&
        until kcat -C -b "$3" -t eeg.phase -e -q -D '' | "$2" docs/examples/read.py schemas/src/main/avro/PhaseWindow.avsc | grep from-python; do sleep 1; done
        """;
    String output =
        Programs.output(
            "sh",
            "-c",
            script,
            "sh",
            Checkout.file(""),
            Programs.python("avro.io"),
            broker.address(),
            folder.resolve("block.avro"));
    assertThat(output)
        .containsPattern("'locked_phase_deg': \\[(45\\.0|44\\.9)")
        .containsPattern("'amplitude_uv': \\[(20\\.0|19\\.9)");
  }
}

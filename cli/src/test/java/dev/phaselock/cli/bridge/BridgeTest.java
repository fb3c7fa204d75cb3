package dev.phaselock.cli.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.cli.Child;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Main;
import dev.phaselock.cli.broker.EmbeddedBroker;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(300)
class BridgeTest {
  private static final String SIM = "sim:seed=1,start=2009-08-12T16:15:00Z";
  private static final Pattern NOT_FOR_THE_BRIDGE =
      Pattern.compile("flink-|phaselock-(jobs|dsp)|[/\\\\](jobs|dsp)[/\\\\]target");

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void endProcesses() {
    processes.forEach(Process::destroyForcibly);
  }

  private Process startWithoutFlink(Path log, Object... arguments) throws IOException {
    List<String> command =
        Jvm.command(Main.class, NOT_FOR_THE_BRIDGE.asPredicate().negate(), arguments);
    processes.add(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start());
    return processes.get(processes.size() - 1);
  }

  private static void await(Process process, Path log, Callable<Boolean> condition)
      throws Exception {
    while (!condition.call()) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(100);
    }
  }

  private static List<Block> published(String broker, String subject) throws Exception {
    List<Block> blocks = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", broker),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor("eeg.samples").stream()
              .map(each -> new TopicPartition(each.topic(), each.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          assertThat(record.headers().lastHeader(Topic.FINGERPRINT_HEADER).value())
              .isEqualTo(Topic.SAMPLES.fingerprintHeader());
          assertThat(record.timestamp()).isGreaterThan(System.currentTimeMillis() - 3_600_000);
          if (record.key().equals(subject)) {
            blocks.add(new BlockCodec().decode(record.value()));
          }
        }
      }
    }
    return blocks;
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "A process cannot be asked to end there.")
  void aBridgeKilledWhileKafkaIsAwayLosesOnlyWhatItNeverReceived() throws Exception {
    int port = Child.freePort();
    int markerPort = Child.freePort();
    String kafka = "127.0.0.1:" + port;
    Path spool = folder.resolve("spool");
    Path log = folder.resolve("bridge.log");
    Object[] arguments = {
      "bridge",
      SIM,
      "--subject",
      "a",
      "--markers",
      "tcp:" + markerPort,
      "--spool",
      spool,
      "--kafka",
      kafka
    };
    Process first = startWithoutFlink(log, arguments);
    await(first, log, () -> spool.resolve("000000000000000000.blocks").toFile().length() > 10_000);
    first.destroyForcibly().waitFor();

    Process second = startWithoutFlink(log, arguments);
    await(
        second,
        log,
        () -> Files.readString(log).contains("going on with recording 20090812T161500Z"));
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), markerPort)) {
      socket.getOutputStream().write("go\n".getBytes(StandardCharsets.UTF_8));
    }
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), port)) {
      await(
          second,
          log,
          () ->
              published(kafka, "a").stream()
                  .flatMap(block -> block.markers().stream())
                  .map(Marker::text)
                  .anyMatch("go"::equals));
      second.destroy();
      assertThat(second.waitFor()).as(Files.readString(log)).isZero();
      Cli.run(
              "bridge",
              SIM,
              "--subject",
              "whole",
              "--speed",
              "max",
              "--seconds",
              300,
              "--block-samples",
              75_000,
              "--spool",
              spool,
              "--kafka",
              broker.address())
          .succeeded();
      assertWholeButForOneGap(published(kafka, "a"), published(kafka, "whole").get(0).samplesUv());
    }
    assertThat(spool).isDirectoryNotContaining("regex:.*\\.(blocks|bookmark)");
  }

  private static void assertWholeButForOneGap(List<Block> blocks, float[] wholeUv) {
    assertThat(blocks.stream().map(Block::header).distinct()).hasSize(1);
    assertThat(blocks.get(blocks.size() - 1).endOfRecording()).isTrue();
    List<Notice> gaps = new ArrayList<>();
    long next = 0;
    for (Block block : blocks) {
      if (block.firstSample() > next) {
        gaps.addAll(block.notices());
      }
      assertThat(block.samplesUv())
          .isEqualTo(
              Arrays.copyOfRange(
                  wholeUv, 8 * (int) block.firstSample(), 8 * (int) block.endSample()));
      next = Math.max(next, block.endSample());
    }
    assertThat(gaps).extracting(Notice::detail).containsExactly("the bridge was not running");
    assertThat(blocks.get(0).firstSample()).isZero();
    assertThat(
            blocks.stream()
                        .filter(block -> block.count() > 0)
                        .map(Block::firstSample)
                        .distinct()
                        .count()
                    * 10
                + gaps.get(0).length())
        .as("a block that the kill tore is all that may be missing besides")
        .isBetween(next - 10, next);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sim: --speed 0                  | 2 | --speed is 0
          sim: --block-samples 0          | 2 | --block-samples is 0
          sim: --spool-size 5             | 2 | such as 500MB
          sim: --markers 5005             | 2 | tcp:PORT
          sim: --retention 7              | 2 | with its unit
          sim:rate=500                    | 2 | --rate, --channels and --seconds
          sim: sim:seed=2                 | 2 | would both record subject 'sim'
          biosemi:127.0.0.1:1             | 2 | give --rate and --channels
          cyton:                          | 2 | cyton:COM3
          absent.edf --seconds 5          | 2 | for devices
          absent.edf                      | 1 | no such file
          absent.yaml                     | 2 | no such file
          """)
  void wrongUsageIsRefusedBeforeAnythingIsOpened(String arguments, int status, String complaint)
      throws IOException {
    Cli bridge =
        Cli.run(
            (Object[])
                ("bridge --kafka 127.0.0.1:" + Child.freePort() + " " + arguments).split(" ", -1));
    assertThat(bridge.err()).contains(complaint).hasLineCount(1);
    assertThat(bridge.status()).isEqualTo(status);
  }

  @Test
  void theAdviceForAKeptSpoolNamesItsTopicsAndItsLogin() {
    KafkaSettings kafka = new KafkaSettings("lab:9092", "room2", "login", 1, Duration.ofDays(1));

    assertThat(BridgeRun.deliveryCommand(Path.of("kept"), kafka))
        .isEqualTo(
            "phaselock bridge --spool \"kept\" --kafka lab:9092 --topic-prefix room2 --kafka-properties \"login\"");
  }
}

package dev.phaselock.cli.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.bridge.publish.Topics;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Pickup;
import dev.phaselock.bridge.simulator.Rhythm;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.cli.job.JobSettings;
import dev.phaselock.cli.job.LiveJob;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.LongPredicate;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Ten minutes of three members with a max-skew of 10 s. One fetch holds all of a small recording,
 * so only a reader that keeps partitions in step gives the direct results.
 */
class GroupRunTest {
  private static final long START_US = 1_767_605_400_000_000L;
  private static final String RESULT = "groups/trio/inter-plv.csv";

  private static final String SUMMARY = "summary-inter-plv.csv";

  @TempDir static Path folder;
  private static Path config;
  private static Path files;
  private static Path direct;

  @BeforeAll
  static void recordAndRun() throws IOException {
    files = Files.createDirectory(folder.resolve("files"));
    record("a", 250, 0, 600, 1, 0);
    record("b", 512, 7, 593, 3, -60);
    record("c", 128, 100, 500, 1, 45);
    record("loner", 128, 0, 20, 1, 0);
    config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
            max-skew: 10s
            channels: [C3]
            analytic: {bands: [{name: alpha, center: 10, pass: 2, stop: 3}], ensemble: 1, emit: false}
            groups: [{name: trio, subjects: [a, b, c], window: 4s, hop: 1s, measures: [wpli]}]
            summary: {}
            """);
    direct = folder.resolve("direct");
    Cli.run("run", "-c", config, "-o", direct, files).succeeded();
  }

  private static void record(
      String subject, int rateHz, int fromS, int seconds, int channels, double phaseDeg)
      throws IOException {
    Simulation simulation =
        new Simulation(
                subject,
                subject,
                Simulation.montage(channels),
                new Timebase(rateHz, START_US + 1_000_000L * fromS, 0),
                (long) rateHz * seconds,
                Simulation.nuisances(subject.hashCode(), channels, 1))
            .plus(Rhythm.of(1, 10, 0.2, List.of(new Pickup(0, 30, Math.toRadians(phaseDeg)))));
    try (BlockSource source = simulation.open(4096)) {
      BdfWriter.write(source, files.resolve(subject + ".bdf"));
    }
  }

  @Test
  void theFileHasTheContractsColumnsAndTheTrueLags() throws IOException {
    assertThat(Files.readAllLines(direct.resolve(RESULT)).subList(0, 2))
        .satisfiesExactly(
            header ->
                assertThat(header)
                    .isEqualTo(
                        "group,band,subject_a,channel_a,subject_b,channel_b,start_time,plv,phase_diff_deg,settled,chance_plv,wpli,label,recording_a,recording_b"),
            first ->
                assertThat(first).startsWith("trio,alpha,a,C3,b,C3,2026-01-05T09:30:07.000000Z,"));
    Map<String, Double> lags = Map.of("ab", -60.0, "ac", 45.0, "bc", 105.0);
    assertThat(Rows.of(direct.resolve(RESULT)))
        .hasSize(590 + 2 * 497)
        .filteredOn(Rows.Row::settled)
        .allSatisfy(
            row ->
                assertThat(row.number("phase_diff_deg"))
                    .isCloseTo(
                        lags.get(row.text("subject_a") + row.text("subject_b")), within(2.0)));
    assertThat(Rows.of(direct.resolve("groups/trio/events.csv")))
        .extracting((Rows.Row row) -> row.text("kind"))
        .containsExactlyInAnyOrder("joined", "absent", "absent", "joined", "joined");
  }

  @Test
  void kafkaWithThreeTasksGivesTheSameFiles() throws IOException {
    Path other = folder.resolve("kafka");
    Cli.run("run", "-c", config, "-o", other, "--via", "kafka", "--parallelism", 3, files)
        .succeeded();
    assertThat(Rows.digests(other.resolve("groups")))
        .isEqualTo(Rows.digests(direct.resolve("groups")));
  }

  @Test
  void aGroupsFolderIsKeptAndItsMembersAreResumedTogether() throws IOException {
    Path other = folder.resolve("resumed");
    Files.createDirectories(other.resolve(RESULT).getParent());
    Files.writeString(other.resolve(RESULT), "earlier");
    Cli refused = Cli.run("run", "-c", config, "-o", other, files);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("trio already holds results");
    for (String done : List.of("a/a", "b/b", "c/c", "loner/loner")) {
      Files.writeString(Files.createDirectories(other.resolve(done)).resolve("events.csv"), "");
    }
    Cli resumed =
        Cli.run("run", "-c", config, "-o", other, "--resume", "--block-samples", 77, files)
            .succeeded();
    assertThat(resumed.err()).contains("Replayed 3 of 3", "1 more were already done");
    assertThat(other.resolve(RESULT)).hasSameBinaryContentAs(direct.resolve(RESULT));
  }

  @Test
  @Tag("slow")
  @Timeout(400)
  void aRestoredJobCatchesUpOnPartitionsThatWereFilledOneAfterAnother() throws Exception {
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.address());
      Topics.createMissing(kafka);
      Path state = folder.resolve("state");
      long outageUs = START_US + 200_000_000;
      fill(broker, timeUs -> timeUs < outageUs);
      try (LiveJob job = start(kafka, state)) {
        assertThat(await(broker, RESULT, "T09:33:00")).as(job.status()).isNotEmptyFile();
      }
      fill(broker, timeUs -> timeUs >= outageUs);
      try (LiveJob job = start(kafka, state)) {
        awaitDirectResults(broker, job);
      }
    }
  }

  @Test
  @Tag("slow")
  @Timeout(400)
  void aLiveJobKeepsUpWithTheBridgeAtFullSpeed() throws Exception {
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      KafkaSettings kafka = KafkaSettings.of(broker.address());
      Topics.createMissing(kafka);
      try (LiveJob job = start(kafka, folder.resolve("other-state"))) {
        Cli.run("bridge", files, "--kafka", broker.address(), "--speed", "max").succeeded();
        awaitDirectResults(broker, job);
      }
    }
  }

  private static LiveJob start(KafkaSettings kafka, Path state) throws Exception {
    LiveJob job = new LiveJob(JobSettings.of(Config.read(config)), kafka, state, line -> {});
    assertThat(job.awaitStart(new CompletableFuture<>())).isTrue();
    return job;
  }

  private static void fill(TemporaryBroker broker, LongPredicate times) {
    List<String> subjects = List.of("c", "a", "b");
    subjects.forEach(subject -> fill(broker, times, subject, subjects.indexOf(subject)));
  }

  private static void fill(
      TemporaryBroker broker, LongPredicate times, String subject, int partition) {
    RecordingFile file =
        new RecordingFile(
            files.resolve(subject + ".bdf").toString(), subject, subject, ReadOptions.NONE);
    BlockCodec codec = new BlockCodec();
    try (BlockSource source = file.open(64);
        KafkaProducer<byte[], byte[]> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address()),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
      for (Block block = source.next(); block != null; block = source.next()) {
        if (!times.test(block.timeUs())) {
          continue;
        }
        Future<?> unused =
            producer.send(
                new ProducerRecord<>(
                    "eeg.samples",
                    partition,
                    subject.getBytes(StandardCharsets.UTF_8),
                    codec.encode(block)));
      }
    }
  }

  private static void awaitDirectResults(TemporaryBroker broker, LiveJob job) throws Exception {
    assertThat(await(broker, RESULT, "T09:39:56"))
        .as(job.status())
        .hasSameBinaryContentAs(direct.resolve(RESULT));
    assertThat(await(broker, SUMMARY, "trio")).hasSameBinaryContentAs(direct.resolve(SUMMARY));
  }

  /** Collects until the file holds this text. */
  private static Path await(TemporaryBroker broker, String file, String text) throws Exception {
    Path collected = Files.createTempDirectory(folder, "collected");
    Path result = collected.resolve(file);
    while (!Files.exists(result) || !Files.readString(result).contains(text)) {
      Thread.sleep(2000);
      Cli.run("collect", "--kafka", broker.address(), "-o", collected, "--overwrite").succeeded();
    }
    return result;
  }
}

package dev.phaselock.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.graph.EmbeddedFlink;
import dev.phaselock.jobs.replay.Local;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.avro.DeadLetter;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.testing.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class PhaselockTest {
  private static final Script SCRIPT = Script.of(Script.tone(30, 0), Script.tone(75, 5000));
  private static final Config PHASE = config("phase: {frequencies: [10], window: 1s, hop: 1s}");

  private static EmbeddedFlink flink;

  @BeforeAll
  static void start() throws Exception {
    flink = new EmbeddedFlink(3, new Configuration());
  }

  @AfterAll
  static void stop() {
    flink.close();
  }

  private static Config config(String yaml) {
    return Config.of(new Yaml("lab.yaml", yaml));
  }

  /** The queue fills while the job runs. */
  private static <T> Queue<T> gather(DataStream<T> stream) {
    Local<Queue<T>> all = new Local<>(new ConcurrentLinkedQueue<>());
    stream.filter(value -> all.get().add(value)).sinkTo(new DiscardingSink<>());
    return all.get();
  }

  @Test
  void aCallersOwnBlocksGoThroughTwoAnalysesAndAreFlushedAtTheirEnd() throws Exception {
    StreamExecutionEnvironment env = flink.environment();
    Map<String, String> settings = ((Configuration) env.getConfiguration()).toMap();
    DataStream<Block> blocks = env.fromData(SCRIPT.blocks(0, 3000, 7), Phaselock.blockType());
    Config locking =
        config(
            "analytic: {bands: [{name: a, center: 10, pass: 2, stop: 3}], ensemble: 1}\nplv: {window: 2s, hop: 2s}");

    Queue<PhaseWindow> phase = gather(Phaselock.analyze(blocks, PHASE).phase());
    Analysis second =
        Phaselock.analyze(blocks, locking, Phaselock.Options.DEFAULT.withUidPrefix("locking-"));
    Queue<PlvWindow> plv = gather(second.plv());
    Queue<PhaseWindow> absent = gather(second.phase());
    assertThat(((Configuration) env.getConfiguration()).toMap()).isEqualTo(settings);
    flink.await(flink.submit(env));

    assertThat(phase)
        .hasSize(29)
        .allSatisfy(
            window -> assertThat(window.getLockedPhaseDeg().get(1)).isCloseTo(75, within(0.01f)));
    assertThat(plv)
        .hasSizeGreaterThanOrEqualTo(14)
        .filteredOn(window -> !window.getSettled().contains(false))
        .isNotEmpty()
        .allSatisfy(
            window ->
                assertThat(Math.abs(window.getPhaseDiffDeg().get(0))).isCloseTo(45, within(0.1f)));
    assertThat(absent).isEmpty();
  }

  @Test
  void aBlockBeyondTheLimitsIsADeadLetterAndTheRestGoOn() throws Exception {
    StreamExecutionEnvironment env = flink.environment();
    DataStream<Block> blocks =
        env.fromSequence(0, 1)
            .setParallelism(1)
            .map(PhaselockTest::badThenGood, Phaselock.blockType())
            .setParallelism(1);
    Analysis analysis = Phaselock.analyze(blocks, PHASE);
    Queue<DeadLetter> letters = gather(analysis.deadLetters());
    Queue<PhaseWindow> phase = gather(analysis.phase());
    flink.await(flink.submit(env));

    assertThat(letters)
        .singleElement()
        .extracting(DeadLetter::getReason)
        .asString()
        .contains("rate_hz");
    assertThat(phase).hasSize(9);
  }

  private static Block badThenGood(long n) {
    return (n == 0
            ? SCRIPT.as(new Block.Header("s", "bad", "amp", -1, SCRIPT.header().channels()))
            : SCRIPT)
        .block(0, 1000);
  }

  @Test
  void filesCanBeFilteredBeforeTheAnalysisAndABrokenOneIsADeadLetter(@TempDir Path folder)
      throws Exception {
    for (String subject : List.of("a", "b")) {
      Files.write(
          folder.resolve(subject + ".csv"),
          Stream.concat(
                  Stream.of("time,Cz"),
                  IntStream.range(0, 1000)
                      .mapToObj(n -> n / 100.0 + "," + Script.tone(30, 0).applyAsDouble(n)))
              .toList());
    }
    Files.writeString(folder.resolve("cut.edf"), "0       ");
    StreamExecutionEnvironment env = flink.environment();
    DataStream<Block> blocks = Phaselock.files(env, folder);
    Analysis all = Phaselock.analyze(blocks, PHASE);
    Queue<PhaseWindow> everyones = gather(all.phase());
    Queue<DeadLetter> letters = gather(all.deadLetters());
    Queue<PhaseWindow> filtered =
        gather(
            Phaselock.analyze(
                    blocks.filter(block -> block.header().subject().equals("b")),
                    PHASE,
                    Phaselock.Options.DEFAULT.withUidPrefix("b-"))
                .phase());
    flink.await(flink.submit(env));

    assertThat(filtered)
        .hasSize(9)
        .containsExactlyElementsOf(
            everyones.stream().filter(window -> window.getSubject().equals("b")).toList());
    assertThat(everyones).hasSize(18);
    assertThat(letters)
        .singleElement()
        .extracting(DeadLetter::getReason)
        .asString()
        .contains("cut.edf");
  }

  @Test
  void batchExecutionIsRefused() {
    StreamExecutionEnvironment env = flink.environment().setRuntimeMode(RuntimeExecutionMode.BATCH);
    DataStream<Block> blocks = env.fromData(SCRIPT.blocks(0, 10, 5), Phaselock.blockType());
    assertThatThrownBy(() -> Phaselock.analyze(blocks, PHASE))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining("STREAMING");
  }
}

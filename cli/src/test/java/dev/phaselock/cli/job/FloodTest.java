package dev.phaselock.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.cli.Child;
import dev.phaselock.cli.Main;
import dev.phaselock.cli.broker.TemporaryBroker;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.intake.Recording;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.testing.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A publisher gives every tiny block a new recording id, while the job has a small heap. */
@Tag("faults")
@Tag("slow")
@Timeout(900)
class FloodTest {
  private static final int IDS = 100_000;

  @TempDir Path folder;

  @ParameterizedTest(name = "a new subject for each: {0}, ended at once: {1}")
  @CsvSource({"true, false", "false, false", "true, true"})
  void aSubjectWhoStartsAmidTheFloodHasWholeResultsAlsoAfterARestart(
      boolean newSubjects, boolean ended) throws Exception {
    Path config = Files.writeString(folder.resolve("lab.yaml"), Script.EVERYTHING);
    Script script = Script.of(Script.tone(0, 0), Script.tone(40, 0));
    try (TemporaryBroker broker = new TemporaryBroker(0)) {
      Traffic traffic = Traffic.on(broker.address(), "eeg", null);
      for (int half = 0; half < 2; half++) {
        traffic.publish(
            IntStream.range(half * IDS / 2, (half + 1) * IDS / 2)
                .mapToObj(
                    n ->
                        new Block(
                            new Block.Header(
                                newSubjects ? "flood" + n : "flood",
                                "r" + n,
                                "bad",
                                100,
                                List.of("C3", "C4")),
                            0,
                            0,
                            new float[] {1, 2},
                            List.of(),
                            List.of(),
                            ended))
                .toList());
        traffic.publish(script.blocks(1000L * half, 1000L * (half + 1), 25));
        List<Object> command =
            new ArrayList<>(
                List.of(
                    Child.jdkTool("java"),
                    "-Xmx512m",
                    "-cp",
                    System.getProperty("java.class.path"),
                    Main.class.getName()));
        command.addAll(
            traffic.command(
                "job",
                "-c",
                config,
                "--state",
                folder.resolve("state"),
                "--checkpoint-interval",
                "1s"));
        try (Child job = Child.program(folder.resolve("job" + half + ".log"), command.toArray())) {
          job.awaitLog("The job is running");
          traffic.awaitRead();
          job.stop(0);
          assertThat(job.log()).doesNotContain("starts again", "OutOfMemory");
        }
      }

      List<Long> expected = new ArrayList<>();
      Recording.start(
          Config.read(config).parse(),
          script.block(0, 2000),
          record -> {
            if (record instanceof PhaseWindow window) {
              expected.add(window.getSample());
            }
          });
      assertThat(traffic.read(List.of(Topic.PHASE)))
          .map(stored -> ((PhaseWindow) stored.record()).getSample())
          .hasSizeGreaterThan(50)
          .containsExactlyElementsOf(expected);
      List<Event> errors = traffic.events("error");
      assertThat(
              errors.stream()
                  .allMatch(
                      error ->
                          error.getSubject().startsWith("flood")
                              && error.getDetail().contains("until there is room")))
          .isTrue();
      assertThat(errors.size()).isGreaterThanOrEqualTo(ended ? 0 : IDS * 9 / 10);
    }
  }
}

package dev.phaselock.bridge.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.simulator.BdfWriter;
import dev.phaselock.bridge.simulator.Simulation;
import dev.phaselock.bridge.simulator.Timebase;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilePlayerTest {
  @TempDir Path folder;
  private final List<Block> blocks = new ArrayList<>();
  private final List<String> said = new ArrayList<>();

  private void write(String name, double rateHz, long startS, int seconds) throws IOException {
    Timebase timebase = new Timebase(rateHz, (1_700_000_000 + startS) * 1_000_000, 0);
    Simulation recording =
        new Simulation(
            name,
            name,
            List.of("Cz"),
            timebase,
            Math.round(rateHz * seconds),
            Simulation.resting(1, 1));
    BdfWriter.write(recording.open(500), folder.resolve(name + ".bdf"));
  }

  private FilePlayer player(double speed) {
    return new FilePlayer(
        RecordingFiles.find(List.of(folder), ReadOptions.NONE).files(),
        new Pace(speed, 0, 0),
        blocks::add,
        said::add);
  }

  private static double play(FilePlayer player) {
    double lastS = 0;
    try (player) {
      while (player.isRunning()) {
        lastS = player.nextDueS();
        player.step();
      }
    }
    return lastS;
  }

  @Test
  void overlappingFilesStayInStepAtFullSpeedAndABadOneStopsNoOther() throws IOException {
    write("a", 100, 0, 600);
    write("b", 250, 200, 600);
    write("c", 100, 86_400, 10);
    Files.writeString(folder.resolve("broken.bdf"), "no recording");
    FilePlayer player = player(Double.POSITIVE_INFINITY);
    play(player);
    for (int i = 1; i < blocks.size(); i++) {
      assertThat(blocks.get(i).timeUs())
          .isGreaterThanOrEqualTo(blocks.get(i - 1).timeUs() - 4_000_000);
    }
    assertThat(player.status()).isEqualTo("3 of 4 files published, 211000 samples, 1 failed");
    assertThat(said).singleElement().asString().contains("broken.bdf");
  }

  @Test
  void sessionsOfDifferentDaysPlayAtOnce() throws IOException {
    write("a", 100, 0, 10);
    write("b", 100, 4, 10);
    write("c", 100, 86_400, 12);
    assertThat(play(player(2))).isCloseTo(7, within(1e-6));
    assertThat(blocks).allMatch(block -> block.count() <= 8);
  }

  @Test
  void openFilesAreBounded() throws IOException {
    for (int i = 0; i < 300; i++) {
      write("s" + i, 10, 0, 2);
    }
    play(player(1));
    Set<String> open = new HashSet<>();
    for (Block block : blocks) {
      open.add(block.header().recording());
      assertThat(open.size()).isLessThanOrEqualTo(256);
      if (block.endOfRecording()) {
        open.remove(block.header().recording());
      }
    }
    assertThat(blocks.stream().filter(Block::endOfRecording)).hasSize(300);
    assertThat(said).singleElement().asString().contains("more than 256 files");
  }

  @Test
  void stoppingEndsEachRecordingWhereItStands() throws IOException {
    write("a", 100, 0, 10);
    try (FilePlayer player = player(1)) {
      player.step();
      player.endEarly();
    }
    assertThat(blocks).extracting(Block::firstSample).containsExactly(0L, 4L);
    assertThat(blocks).extracting(Block::endOfRecording).containsExactly(false, true);
  }

  /** 200 s at 10 Hz, whose clock leaps at sample 1000. */
  private void writeLeaping(String name, int leapS) throws IOException {
    Files.writeString(
        folder.resolve(name + ".csv"),
        IntStream.range(0, 2000)
            .mapToObj(
                n ->
                    n % 256
                        + ","
                        + (1_700_000_000_000L + 100L * n + (n < 1000 ? 0 : 1000L * leapS))
                        + ","
                        + n % 7)
            .collect(
                Collectors.joining("\n", "# sample rate: 10 Hz\nsample,time,Cz (uV)\n", "\n")));
  }

  @Test
  void aLeapOfAFilesClockSetsTheOrderAtFullSpeedButNotThePace() throws IOException {
    writeLeaping("a", 300);
    write("b", 10, 0, 500);

    play(player(Double.POSITIVE_INFINITY));

    assertThat(blocks).extracting(Block::timeUs).isSorted();
    assertThat(said)
        .singleElement()
        .asString()
        .contains("warning: ", "a.csv", "clock leaps by 300 s");
    Files.delete(folder.resolve("b.bdf"));
    assertThat(play(player(1))).isCloseTo(200, within(1e-6));
  }
}

package dev.phaselock.bridge.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Notice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
  private static final Block.Header HEADER = new Block.Header("s", "r", "p", 100, List.of("Cz"));

  @TempDir Path folder;
  private final List<String> said = new ArrayList<>();

  private Spool open() {
    return Spool.open(folder, Spool.LEAST_BYTES, said::add);
  }

  private static Block block(long number, boolean last) {
    return new Block(
        HEADER, 100 * number, number * 1_000_000, new float[100], List.of(), List.of(), last);
  }

  private static Lane add(Lane lane, long from, long to) {
    LongStream.range(from, to).forEach(number -> lane.add(block(number, false), 42));
    return lane;
  }

  private static List<Long> numbers(List<Block> blocks) {
    return blocks.stream().map(block -> block.firstSample() / 100).toList();
  }

  private static List<Long> range(long from, long to) {
    return LongStream.range(from, to).boxed().toList();
  }

  private List<Path> segments() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".blocks")).sorted().toList();
    }
  }

  @Test
  void aRestartDeliversWhatWasNotConfirmedBeforeAnythingNew() throws Exception {
    try (Spool spool = open()) {
      assertThat(spool.hasLeftovers()).isFalse();
      add(spool.lane("a", said::add), 0, 100);
      Spooled.take(spool, 30);
    }
    try (Spool spool = open()) {
      Lane lane = spool.lane("a", said::add);
      assertThat(spool.hasLeftovers()).isTrue();
      assertThat(lane.bookmark()).isEqualTo(new Bookmark(HEADER, 10_000, 100_000_000, 42));
      add(lane, 100, 110).add(block(110, true), 43);
      assertThat(numbers(Spooled.all(spool))).isEqualTo(range(30, 111));
    }
    assertThat(segments()).isEmpty();
    try (Spool spool = open()) {
      assertThat(spool.hasLeftovers()).isFalse();
    }
  }

  @Test
  void aCrashAtAnyByteCostsOnlyTheTornBlock() throws Exception {
    for (int cut = 1; cut < 1000; cut += 37) {
      try (Spool spool = open()) {
        add(spool.lane("a", said::add), 0, 3);
      }
      Path file = segments().get(0);
      byte[] bytes = Files.readAllBytes(file);
      Files.write(file, Arrays.copyOf(bytes, bytes.length - cut));
      try (Spool spool = open()) {
        add(spool.lane("a", said::add), 5, 7);
        List<Long> expected = new ArrayList<>(range(0, 2 - cut / (bytes.length / 3)));
        expected.addAll(range(5, 7));
        assertThat(numbers(Spooled.all(spool))).isEqualTo(expected);
        assertThat(spool.isEmpty()).isTrue();
      }
    }
    assertThat(said).isNotEmpty().allMatch(line -> line.contains("torn or damaged"));
  }

  @Test
  void aFullSpoolIsLoudStaysWithinItsLimitAndMarksTheGap() throws Exception {
    try (Spool spool = open()) {
      Lane lane = add(spool.lane("a", said::add), 0, 400);
      assertThat(said)
          .singleElement()
          .asString()
          .contains("SAMPLES ARE BEING LOST", "--spool-size");
      assertThat(segments().stream().mapToLong(file -> file.toFile().length()).sum())
          .isBetween(60_000L, Spool.LEAST_BYTES);
      long kept = Spooled.all(spool).size();
      add(lane, 400, 402);
      List<Block> after = Spooled.all(spool);
      assertThat(numbers(after)).isEqualTo(range(400, 402));
      Notice notice = after.get(0).notices().get(0);
      assertThat(List.of(notice.kind(), notice.sample(), notice.length()))
          .containsExactly("spool-full", 100 * kept, 100 * (400 - kept));
      assertThat(lane.droppedSamples()).isEqualTo(notice.length());
    }
  }

  @Test
  void theEndAndTheNoticesOfARecordingOutlastAFullSpool() throws Exception {
    try (Spool spool = open()) {
      Notice estimate = new Notice("lost", 40_000, 0, "", "estimated");
      add(spool.lane("a", said::add), 0, 400)
          .add(new Block(HEADER, 40_000, 0, new float[100], List.of(), List.of(estimate), true), 0);
      List<Block> blocks = Spooled.all(spool);
      Block last = blocks.get(blocks.size() - 1);
      assertThat(last.endOfRecording()).isTrue();
      assertThat(last.firstSample()).isEqualTo(40_100);
      assertThat(last.notices()).extracting(Notice::kind).containsExactly("spool-full", "lost");
    }
  }

  @Test
  void aSpoolThatKeepsUpNeverFills() throws Exception {
    try (Spool spool = open()) {
      Lane lane = spool.lane("a", said::add);
      for (int number = 0; number < 1000; number++) {
        add(lane, number, number + 1);
        assertThat(Spooled.take(spool, 1)).hasSize(1);
      }
      assertThat(segments().size()).isLessThan(2);
    }
  }

  @Test
  void aSecondBridgeOrAnotherVersionIsRefused() throws IOException {
    try (Spool spool = open()) {
      add(spool.lane("a", said::add), 0, 1);
      assertThatThrownBy(this::open)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another bridge");
    }
    byte[] bytes = Files.readAllBytes(segments().get(0));
    bytes[7]++;
    Files.write(segments().get(0), bytes);
    assertThatThrownBy(this::open)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another version");
    assertThat(segments()).hasSize(1);
  }
}

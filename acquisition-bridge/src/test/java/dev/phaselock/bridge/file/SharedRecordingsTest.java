package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.RecordingFiles.Found;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.bridge.file.xdf.XdfBuilder;
import dev.phaselock.schemas.Block;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several people in one file, and several files of one sitting. */
class SharedRecordingsTest {
  private static final int RATE = 250;
  private static final ReadOptions ALIGNED = ReadOptions.NONE.withAlign("9");

  @TempDir Path folder;

  private List<Read> read(ReadOptions options) {
    Found found = RecordingFiles.find(List.of(folder), options);
    assertThat(found.problems()).isEmpty();
    return found.files().stream().map(file -> Read.of(file, 0)).toList();
  }

  private Path pair() {
    EdfBuilder file =
        new EdfBuilder(24)
            .lead("1-O1", "uV", 10, n -> 11)
            .lead("2-O1", "uV", 10, n -> 21)
            .lead("1-O2", "uV", 10, n -> 12)
            .lead("2-O2", "uV", 10, n -> 22)
            .lead("2-GSR1", "uV", 10, n -> 0)
            .lead("Cz", "uV", 10, n -> 0)
            .lead("Status", "", 10, n -> n == 15 ? 3 : 0);
    return Read.write(folder.resolve("pair7.bdf"), file.bytes(2));
  }

  @Test
  void eachPersonGetsTheirOwnChannelsAndEveryMarker() {
    pair();
    List<Read> people = read(ReadOptions.NONE.withPeople("(\\d)-(.*)"));
    assertThat(people)
        .extracting(each -> each.blocks().get(0).header().subject())
        .containsExactly("1", "2");
    for (int p = 0; p < 2; p++) {
      assertThat(people.get(p).info().channels()).containsExactly("O1", "O2");
      assertThat(people.get(p).channel(1)).containsOnly(10 * p + 12);
      assertThat(people.get(p).markers()).containsExactly("15:3");
      assertThat(people.get(p).skipped()).contains("Cz");
    }
  }

  @Test
  void peopleGoWithChannelsSubjectsAndPatterns() {
    Path file = pair();
    ReadOptions options = ReadOptions.NONE.withPeople("(?<subject>\\d)-(?<channel>.*)");
    assertThat(read(options.withChannels(List.of("O2", "1-O1"))))
        .extracting(each -> each.info().channels())
        .containsExactly(List.of("O2", "O1"), List.of("O2"));
    assertThatThrownBy(() -> RecordingFiles.one(file, options))
        .hasMessageContainingAll("1, 2", "--subject");
    assertThat(RecordingFiles.one(file, Read.subject("2", null).withPeople("(\\d)-(.*)")).person())
        .isEqualTo("2");
    assertThat(RecordingFiles.allIn(file, Read.subject(null, "(pair\\d)").withPeople("(\\d)-(.*)")))
        .extracting(RecordingFile::subject)
        .containsExactly("pair7-1", "pair7-2");
    assertThatThrownBy(() -> RecordingFiles.allIn(file, options.withPeople("(x)_(.*)")))
        .hasMessageContainingAll("pair7.bdf", "matches none", "1-O1");
  }

  @Test
  void everyStreamOfEegIsASubjectOnTheRecordersClock() {
    XdfBuilder file =
        new XdfBuilder()
            .eegAndMarkers(100).stream(3, "Bob", "EEG", 100, "float32", "").stream(
                    4, "Eyes", "Gaze", 100, "float32", "")
                .samples(1, 300, n -> 50 + n / 100.0)
                .samples(3, 300, n -> 1000.25 + n / 100.0)
                .samples(4, 300, n -> 50 + n / 100.0)
                .offset(3, 1000, -950)
                .marker(51, "go");
    Read.write(folder.resolve("both.xdf"), file.bytes());
    List<Read> streams = read(ReadOptions.NONE.withStream("all"));
    assertThat(streams)
        .extracting(each -> each.blocks().get(0).header().subject())
        .containsExactly("Amp", "Bob");
    assertThat(streams)
        .extracting(Read::markers)
        .containsExactly(List.of("100:go"), List.of("75:go"));
    assertThat(streams.get(1).timeUs(75)).isEqualTo(streams.get(0).timeUs(100));
  }

  /** A recorder that starts at this true time, runs fast by so much, and sees these events. */
  private void recorder(String name, double startSeconds, double ppm, double[] events) {
    Set<Integer> marked =
        Arrays.stream(events)
            .mapToObj(time -> (int) Math.ceil((time - startSeconds) * RATE * (1 + ppm * 1e-6)))
            .collect(Collectors.toSet());
    EdfBuilder file =
        new EdfBuilder(16)
            .lead("Oz", "uV", RATE, n -> 0)
            .lead("Trigger", "", RATE, n -> marked.contains(n) ? 9 : 0);
    Read.write(folder.resolve(name + ".edf"), file.bytes(300));
  }

  private static double[] events(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, 56).mapToDouble(k -> 10 + 5 * k + 2 * random.nextDouble()).toArray();
  }

  /** How far apart two recorders put the true instants of a sitting, at most. */
  private static double largestErrorMs(Read first, Read second, double startSeconds, double ppm) {
    return IntStream.range(10, 295)
        .mapToDouble(
            time -> {
              double sample = (time - startSeconds) * RATE * (1 + ppm * 1e-6);
              double secondUs = second.timeUs((long) sample) + sample % 1 * 1e6 / RATE;
              return Math.abs(secondUs - first.timeUs((long) time * RATE)) / 1e3;
            })
        .max()
        .orElseThrow();
  }

  @Test
  void aRecurringMarkerRemovesOffsetAndDriftWithinEachSitting() {
    recorder("a1", 0, 0, events(1));
    recorder("a2", 0, 0, events(2));
    recorder("b1", 3.217, 100, events(1));
    recorder("b2", -1.5, -2000, events(2));
    List<Read> reads = read(ALIGNED);
    // Uncorrected, 100 ppm make 28 ms. A marker is rounded to 4 ms, and there are 56 of them.
    assertThat(largestErrorMs(reads.get(0), reads.get(2), 3.217, 100)).isLessThan(1);
    assertThat(largestErrorMs(reads.get(1), reads.get(3), -1.5, -2000)).isLessThan(3);
    assertThat(reads).allSatisfy(each -> assertThat(each.warnings()).isEmpty());
    assertThat(reads.get(0).info().start())
        .isEqualTo(Read.of(folder.resolve("a1.edf")).info().start());
  }

  @Test
  void correctedTimesDoNotDependOnTheBlockSize() {
    recorder("a", 0, 0, events(1));
    recorder("b", 2, 80, events(1));
    RecordingFile file = RecordingFiles.find(List.of(folder), ALIGNED).files().get(1);
    Read whole = Read.of(file, 0);
    List<Block> blocks = Read.of(file, 97).blocks();
    for (Block block : blocks.subList(0, 200)) {
      assertThat((double) block.timeUs()).isCloseTo(whole.timeUs(block.firstSample()), within(1.0));
    }
  }

  @Test
  void aLostMarkerIsBridgedAndSaid() {
    double[] events = events(1);
    recorder("a", 0, 0, events);
    recorder(
        "b",
        2,
        100,
        IntStream.range(0, events.length)
            .filter(k -> k != 20)
            .mapToDouble(k -> events[k])
            .toArray());
    List<Read> reads = read(ALIGNED);
    assertThat(largestErrorMs(reads.get(0), reads.get(1), 2, 100)).isLessThan(1);
    assertThat(reads.get(1).warnings()).contains("55 times", "56 times");
  }

  @Test
  void whatCannotBeFittedIsSaid() {
    recorder("a", 0, 0, events(1));
    recorder("b", 2, 0, new double[] {events(1)[0]});
    recorder("c", 2, 0, Arrays.copyOfRange(events(1), 1, 56));
    recorder("d", 2, 0, new double[0]);
    Found found = RecordingFiles.find(List.of(folder), ALIGNED);
    assertThat(found.problems()).singleElement().asString().contains("d.edf", "no marker '9'");
    List<Read> reads = found.files().stream().map(file -> Read.of(file, 0)).toList();
    assertThat(largestErrorMs(reads.get(0), reads.get(1), 2, 0)).isZero();
    assertThat(reads.get(1).warnings()).contains("only once");
    assertThat(reads.get(2).warnings()).contains("spaced as in no other");
  }
}

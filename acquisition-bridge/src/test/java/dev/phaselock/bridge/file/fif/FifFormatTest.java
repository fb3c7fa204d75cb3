package dev.phaselock.bridge.file.fif;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.Packed;
import dev.phaselock.bridge.file.Read;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is hard to make MNE write. OtherProgramsFilesTest has what it does write. */
class FifFormatTest {
  @TempDir Path folder;

  private Path write(String name, FifBuilder file) {
    return Read.write(folder.resolve(name), file.bytes());
  }

  private Read read(FifBuilder file) {
    return Read.of(write("a.fif", file));
  }

  @Test
  void skippedBuffersAreAGapAndAtTheStartMoveTheStart() {
    Read read =
        read(
            new FifBuilder()
                .raw(20)
                .ints(301, 5)
                .buffer(0, 2)
                .ints(301, 3)
                .buffer(2, 2)
                .annotations("in:after", 0.4, 0.9));
    assertThat(read.channel(0)).containsExactly(0, 1, 2, 3);
    assertThat(read.gaps()).containsExactly("2+6");
    assertThat(read.markers()).containsExactly("4:in", "9:after");
    assertThat(read.info().start()).isEqualTo("2001-09-09T01:46:43Z");
  }

  @Test
  void joinedRecordingsAreKeptApart() {
    Read read =
        read(
            new FifBuilder()
                .raw(0)
                .buffer(0, 9)
                .annotations(
                    "a:b:BAD boundary:EDGE boundary:c:boundary", 0.1, 0.3, 0.3, 0.3, 0.5, 0.65));
    assertThat(read.gaps()).containsExactly("3+10", "17+10");
    assertThat(read.markers())
        .containsExactly(
            "1:a", "13:BAD boundary", "13:EDGE boundary", "13:b", "15:c", "27:boundary");
  }

  @Test
  void epochsKeepTheirEventsTimesEvenWhereTheyOverlap() {
    Read read = read(FifBuilder.epochs());
    assertThat(read.channel(1)).containsExactly(-1, -2, -3, -4, -5, -6);
    assertThat(read.info().epochs())
        .containsExactly(new Marker(0, 3, "go"), new Marker(13, 3, "2"));
    assertThat(read.markers()).containsExactly("1:go", "14:2");
    assertThat(read.blocks())
        .extracting(Block::timeUs)
        .containsExactly(1_000_000_004_900_000L, 1_000_000_005_000_000L);
  }

  @Test
  void aCutFileIsReadAsFarAsItsBuffersAreWhole() {
    byte[] whole = new FifBuilder().raw(0).buffer(0, 2).buffer(2, 2).bytes();
    Read read =
        Read.of(Read.write(folder.resolve("a.fif"), Arrays.copyOf(whole, whole.length - 45)));
    assertThat(read.channel(0)).containsExactly(0, 1);
    assertThat(read.warnings()).contains("cut short");
  }

  @Test
  void tagsMayLeadBackButNotInACircle() {
    ByteBuffer file = ByteBuffer.wrap(new FifBuilder().raw(0).buffer(0, 2).bytes());
    int last = file.limit() - 20;
    byte[] added =
        new Packed()
            .raw(file.putInt(12, last + 20).putInt(last + 12, -1).array())
            .zerosTo(last + 36)
            .bytes();
    ByteBuffer.wrap(added).putInt(last + 32, 36);
    assertThat(Read.of(Read.write(folder.resolve("a.fif"), added)).channel(0))
        .containsExactly(0, 1);
    ByteBuffer.wrap(added).putInt(last + 12, 36);
    assertThatThrownBy(() -> Read.of(Read.write(folder.resolve("a.fif"), added)))
        .hasMessageContaining("malformed");
  }

  @Test
  void aMissingPartIsNamedAndARenamedOneIsFound() {
    Path first = write("b.fif", new FifBuilder().raw(0).buffer(0, 2).goingOnIn("../a-1.fif", 1));
    assertThatThrownBy(() -> Read.of(first)).hasMessageContaining("a-1.fif, which is missing");
    write("b-1.fif", new FifBuilder().raw(2).buffer(2, 1));
    assertThat(Read.of(first).channel(0)).containsExactly(0, 1, 2);
    write("b-1.fif", new FifBuilder().raw(0).buffer(2, 1));
    assertThatThrownBy(() -> Read.of(first)).hasMessageContaining("do not follow on each other");
  }

  @Test
  void aFileThatNamesItselfIsRefused() {
    assertThatThrownBy(() -> read(new FifBuilder().raw(0).buffer(0, 2).goingOnIn("a.fif", 1)))
        .hasMessageContaining("loop");
  }

  @Test
  void aNumberInANameDoesNotMakeALaterPart() {
    for (String name : List.of("s.fif", "s-1.fif", "s-2.fif", "s-ica.fif")) {
      write(name, new FifBuilder().raw(0).buffer(0, 2));
    }
    assertThat(RecordingFiles.find(List.of(folder), ReadOptions.NONE).files())
        .extracting(RecordingFile::recording)
        .containsExactlyInAnyOrder("s", "s-1", "s-2");
  }

  @Test
  void aProjectorThatIsNotAppliedIsMentioned() {
    Read read =
        read(
            new FifBuilder()
                .open(314)
                .text(3417, "Cz:Pz")
                .ints(3560, 0)
                .close()
                .raw(0)
                .buffer(0, 2));
    assertThat(read.warnings()).contains("apply_proj");
  }

  @Test
  void complexSamplesAndAveragesAreRefused() {
    assertThatThrownBy(() -> read(new FifBuilder().raw(0).tag(300, 20, new byte[16])))
        .hasMessageContaining("complex");
    assertThatThrownBy(() -> read(new FifBuilder().close().open(104)))
        .hasMessageContaining("neither continuous samples nor epochs");
  }
}

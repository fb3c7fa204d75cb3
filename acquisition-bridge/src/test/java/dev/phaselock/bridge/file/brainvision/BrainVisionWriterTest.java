package dev.phaselock.bridge.file.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.phaselock.bridge.file.Read;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import dev.phaselock.testing.Script;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrainVisionWriterTest {
  @TempDir Path folder;
  private final Script script = Script.of(n -> n, n -> -n);
  private final ByteArrayOutputStream vhdr = new ByteArrayOutputStream();
  private final ByteArrayOutputStream vmrk = new ByteArrayOutputStream();
  private final ByteArrayOutputStream eeg = new ByteArrayOutputStream();
  private final BrainVisionWriter writer =
      new BrainVisionWriter("a", vhdr, vmrk, eeg, ZoneOffset.UTC);

  private Read flushed() throws IOException {
    writer.flush();
    Read.write(folder.resolve("a.vmrk"), vmrk.toByteArray());
    Read.write(folder.resolve("a.eeg"), eeg.toByteArray());
    return Read.of(Read.write(folder.resolve("a.vhdr"), vhdr.toByteArray()));
  }

  @Test
  void aStreamThatIsJoinedLateIsWholeAfterEachFlush() throws IOException {
    writer.write(script.block(1000, 1003));
    Read first = flushed();
    assertThat(first.channel(0)).containsExactly(1000, 1001, 1002);
    assertThat(first.blocks().get(0).timeUs()).isEqualTo(Script.START_US + 10_000_000);
    writer.write(
        script.block(1010, 1012, new Marker(1001, 4, "late"), new Marker(1005, 0, "in the gap")));
    writer.write(script.end(1012));
    Read second = flushed();
    assertThat(second.channel(1)).containsExactly(-1000, -1001, -1002, -1010, -1011);
    assertThat(second.gaps()).containsExactly("3+7");
    assertThat(second.info().markers())
        .contains(new Marker(1, 4, "late"), new Marker(10, 0, "in the gap"));
    assertThat(writer.movedMarkers()).isOne();
  }

  @Test
  void badChannelsAndAnyMarkerTextComeBack() throws IOException {
    List<String> texts =
        List.of(
            "a,b",
            "Annotation/x",
            "Comment/x",
            "/x",
            "x/",
            "a/ b",
            "\"q\"/r",
            "[Comment]",
            "; 闭眼=1",
            "");
    List<Marker> markers = texts.stream().map(text -> new Marker(1, 0, text)).toList();
    List<Notice> bad = List.of(new Notice("bad-channel", 0, 0, "C4", ""));
    writer.write(new Block(script.header(), 0, 0, new float[4], markers, bad, true));
    Read read = flushed();
    assertThat(read.info().badChannels()).containsExactly("C4");
    assertThat(read.info().markers()).endsWith(markers.toArray(Marker[]::new));
  }

  @Test
  void aRepeatedBlockIsRefused() throws IOException {
    writer.write(script.block(0, 3));
    assertThatIllegalArgumentException().isThrownBy(() -> writer.write(script.block(2, 5)));
  }
}

package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.eeglab.MatBuilder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GzippedFilesTest {
  @TempDir Path folder;
  private final byte[] edf = Specimens.EDF.files.get("a.edf");

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private Read read(String name, byte[] bytes) {
    return Read.of(Read.write(folder.resolve(name), bytes));
  }

  @ParameterizedTest
  @EnumSource(names = {"EDF", "BDF", "GDF_2", "XDF", "CSV", "OPENBCI", "BRAINFLOW", "EEGLAB"})
  void aGzippedFileIsFoundAndReadAsThePlainOne(Specimens specimen) {
    Map.Entry<String, byte[]> file = specimen.files.entrySet().iterator().next();
    Read plain = read("plain/" + file.getKey(), file.getValue());
    Read packed = read("packed/" + file.getKey() + ".gz", gzip(file.getValue()));
    assertThat(packed.info()).isEqualTo(plain.info());
    assertThat(packed.channel(0)).isEqualTo(plain.channel(0));
    assertThat(packed.blocks().get(0).header()).isEqualTo(plain.blocks().get(0).header());
    assertThat(RecordingFiles.find(List.of(folder.resolve("packed")), ReadOptions.NONE).files())
        .hasSize(1);
  }

  @Test
  void allMembersAreReadAndSoIsAFileThatABrowserUnpacked() {
    byte[] members =
        new Packed()
            .raw(gzip(Arrays.copyOf(edf, 99)))
            .raw(gzip(Arrays.copyOfRange(edf, 99, edf.length)))
            .bytes();
    assertThat(read("a.edf.gz", members).info()).isEqualTo(read("b.edf.gz", edf).info());
  }

  @Test
  void aCutOrAlteredFileIsRefused() {
    byte[] packed = gzip(edf);
    assertThatThrownBy(() -> read("a.edf.gz", Arrays.copyOf(packed, packed.length - 20)))
        .hasMessageContaining("ends too early");
    assertThatThrownBy(() -> read("a.edf", packed)).hasMessageContaining("end its name in .gz");
    packed[packed.length - 6] ^= 1;
    assertThatThrownBy(() -> read("a.edf.gz", packed)).hasMessageContaining("damaged");
  }

  @Test
  void aSmallFileThatUnpacksToGigabytesIsRefused() {
    byte[] megabyte = gzip(new byte[1 << 20]);
    Packed file = new Packed().raw(gzip(edf));
    for (int i = 0; i < 8000; i++) {
      file.raw(megabyte);
    }
    assertThatThrownBy(() -> read("a.edf.gz", file.bytes()))
        .hasMessageContaining("200 times its size");
  }

  @Test
  void soIsAMatlabVariableThatClaimsToDoSo() {
    byte[] variable = MatBuilder.deflated(new Packed().whole(4, 14, 4_000_000_000L).bytes());
    byte[] file = new Packed().raw(MatBuilder.bytes(Map.of(), true)).raw(variable).bytes();
    assertThatThrownBy(() -> read("a.mat", file)).hasMessageContaining("200 times its size");
  }
}

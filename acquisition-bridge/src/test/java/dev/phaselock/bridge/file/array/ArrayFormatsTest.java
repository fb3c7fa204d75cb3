package dev.phaselock.bridge.file.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.Read;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.bridge.file.eeglab.MatBuilder;
import dev.phaselock.schemas.Marker;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Options and refusals. OtherProgramsFilesTest compares the values with NumPy's and SciPy's. */
class ArrayFormatsTest {
  @TempDir Path folder;

  private static ReadOptions layout(String axes) {
    return Read.rate(10).withLayout(axes);
  }

  private Path npy(byte[] bytes) {
    return Read.write(folder.resolve("a.npy"), bytes);
  }

  private Path mat(Map<String, ?> variables) {
    return Read.write(folder.resolve("a.mat"), MatBuilder.bytes(variables, true));
  }

  @Test
  void anArrayWithoutTrialsIsContinuousAndTakesItsNames() {
    Read read =
        Read.of(
            npy(ArrayFiles.counting("2, 3", 6)),
            layout("Channels, time").withChannels(List.of("O1", "O2")));
    assertThat(read.info().channels()).containsExactly("O1", "O2");
    assertThat(read.channel(1)).containsExactly(3, 4, 5);
    assertThat(read.markers()).isEmpty();
    assertThat(read.warnings()).contains("microvolts are assumed");
  }

  @Test
  void trialsWithoutATargetAreMarkedAtTheOnset() {
    Read read =
        Read.of(
            npy(ArrayFiles.counting("2L, 1L, 3L", 6)),
            layout("trial,channel,sample").withOnsetSeconds(0.2));
    assertThat(read.markers()).containsExactly("2:trial", "15:trial");
  }

  @Test
  void aKnownSetHasItsRateChannelsAndOnset() {
    Path file = npy(ArrayFiles.npy("'|i1'", "12, 8, 1114, 15", new byte[12 * 8 * 1114 * 15]));
    RecordingInfo info = RecordingFiles.one(file, ReadOptions.NONE.withLayout("nakanishi")).info();
    assertThat(info.rateHz()).isEqualTo(256);
    assertThat(info.channels()).startsWith("PO7").endsWith("O2");
    assertThat(info.markers())
        .hasSize(180)
        .startsWith(new Marker(38, 0, "1"), new Marker(38 + 1114 + 256, 0, "2"));
    assertThat(RecordingFiles.one(file, layout("target,channel,sample,block")).info().warnings())
        .anyMatch(warning -> warning.contains("onset at sample 38"));
    assertThatThrownBy(() -> Read.of(file)).hasMessageContaining("--layout nakanishi");
    assertThatThrownBy(() -> Read.of(file, layout("beta")))
        .hasMessageContaining("not of the beta set");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "channel,sample,block|does not have the axes",
        "channel,trial|no sample axis",
        "sample,sample|twice",
        "chan,sample|has 'chan'"
      })
  void aWrongLayoutIsNamed(String axes, String message) {
    assertThatThrownBy(() -> Read.of(npy(ArrayFiles.counting("2, 3", 6)), layout(axes)))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "'|O';2, 3;pickle",
        "[('a', '|O')];2, 3;a record",
        "'<c8';2, 3;real numbers",
        "'<f8';2000, 99999999999999;ends too early",
        "'<f8';0, 3;is empty",
        "'|i1';3000, 2;limits of 1 to 2048"
      })
  void whatIsNoSignalIsRefused(String type, String shape, String message) {
    Path file = npy(ArrayFiles.npy(type, shape, new byte[6000]));
    assertThatThrownBy(() -> Read.of(file, layout("channel,sample"))).hasMessageContaining(message);
  }

  @Test
  void aRateIsNeverGuessed() {
    assertThatThrownBy(
            () -> Read.of(npy(ArrayFiles.counting("6,", 6)), ReadOptions.NONE.withLayout("sample")))
        .hasMessageContaining("--rate");
  }

  @Test
  void aStructsArrayAndItsRateAreFound() {
    Path file = Read.write(folder.resolve("a.mat"), ArrayFiles.hdf5());
    Read read = Read.of(file, ReadOptions.NONE.withLayout("channel,sample,target,block"));
    assertThat(read.info().rateHz()).isEqualTo(10);
    assertThat(read.channel(1)).containsExactly(-1, -2, -3, -4, -5, -6);
    assertThat(read.markers()).containsExactly("0:1", "13:2");
  }

  @Test
  void oneOfTwoArraysMustBeChosen() {
    Path file = mat(Map.of("train", new double[] {1, 2, 3}, "test", new double[] {4, 5}));
    assertThatThrownBy(() -> Read.of(file, layout("sample")))
        .hasMessageContaining("--variable one of train (1 x 3), test (1 x 2)");
    assertThat(Read.of(file, layout("sample").withVariable("test")).channel(0))
        .containsExactly(4, 5);
  }

  @Test
  void aFolderGivesOnlyTheArraysThatHaveTheAxes() {
    npy(ArrayFiles.counting("6,", 6));
    Read.write(folder.resolve("S1.mat"), ArrayFiles.hdf5());
    Read.write(
        folder.resolve("Freq_Phase.mat"), MatBuilder.bytes(Map.of("freqs", new double[40]), true));
    assertThat(RecordingFiles.find(List.of(folder), layout("channel,sample,target,block")).files())
        .extracting(RecordingFile::recording)
        .containsExactly("S1");
  }
}

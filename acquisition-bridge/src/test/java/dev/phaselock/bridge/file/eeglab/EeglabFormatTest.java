package dev.phaselock.bridge.file.eeglab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.Packed;
import dev.phaselock.bridge.file.Read;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EeglabFormatTest {
  @TempDir Path folder;
  private final Map<String, Object> eeg = MatBuilder.dataset();

  private Read read(Map<String, ?> variables, boolean compressed) {
    return Read.of(Read.write(folder.resolve("a.set"), MatBuilder.bytes(variables, compressed)));
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void readsEmbeddedSamples(boolean inStruct, boolean compressed) {
    Read read = read(inStruct ? Map.of("EEG", List.of(eeg)) : eeg, compressed);
    assertThat(read.info().channels()).containsExactly("Cz", "Pz");
    assertThat(read.channel(1)).containsExactly(-1, -2, -3, -4, -5, -6);
    assertThat(read.markers()).containsExactly("1:7", "4:gö");
  }

  @Test
  void readsSamplesFromTheirOwnFile() {
    double[] samples = (double[]) eeg.put("data", "a.fdt");
    assertThatThrownBy(() -> read(eeg, true)).hasMessageContaining("'a.fdt', which is missing");
    Read.write(folder.resolve("a.fdt"), new Packed().floats(samples).bytes());
    assertThat(read(eeg, true).channel(0)).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @Test
  void epochsAreKeptApart() {
    eeg.putAll(Map.of("pnts", 3, "trials", 2));
    Read read = read(eeg, false);
    assertThat(read.gaps()).containsExactly("3+10");
    assertThat(read.markers()).containsExactly("1:7", "14:gö");
    assertThat(read.warnings()).contains("gap of 1 s");
  }

  @Test
  void aBoundaryIsAGapOfWhatWasCutOut() {
    eeg.put(
        "event",
        List.of(
            Map.of("type", "boundary", "latency", 2.5, "duration", 40),
            Map.of("type", "x", "latency", 4, "duration", 0)));
    Read read = read(eeg, false);
    assertThat(read.gaps()).containsExactly("2+40");
    assertThat(read.markers()).containsExactly("42:boundary", "43:x");
  }

  @Test
  void anEpochHasTheTimeAndTheLabelOfItsEvent() {
    eeg.putAll(Map.of("pnts", 3, "trials", 2, "xmin", -0.1));
    eeg.put(
        "event",
        List.of(
            Map.of("type", "a", "latency", 2, "urevent", 1),
            Map.of("type", "key", "latency", 4, "urevent", 2),
            Map.of("type", "b", "latency", 5, "urevent", 3)));
    eeg.put(
        "urevent", List.of(Map.of("latency", 101), Map.of("latency", 350), Map.of("latency", 351)));
    Read read = read(eeg, false);
    assertThat(read.info().epochs()).containsExactly(new Marker(0, 3, "a"), new Marker(13, 3, "b"));
    assertThat(read.markers()).containsExactly("1:a", "13:key", "14:b");
    assertThat(read.blocks()).extracting(Block::timeUs).containsExactly(9_900_000L, 34_900_000L);
    assertThat(read.info().notices()).contains(new Notice("epoch-zero", 13, 0, "", "1"));
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void aDatasetIsReadUnderTheEndingMat() {
    Path file = Read.write(folder.resolve("a.mat"), MatBuilder.bytes(eeg, true));
    assertThat(Read.of(file).markers()).containsExactly("1:7", "4:gö");
  }

  @Test
  void damagedHdf5IsRefusedWithTheWayOut() {
    Path file =
        Read.write(folder.resolve("a.set"), new Packed().field(512, "MATLAB 7.3 MAT-file").bytes());
    assertThatThrownBy(() -> Read.of(file)).hasMessageContainingAll("HDF5", "pop_saveset");
  }
}

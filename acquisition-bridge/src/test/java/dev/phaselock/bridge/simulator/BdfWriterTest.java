package dev.phaselock.bridge.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.schemas.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BdfWriterTest {
  @TempDir Path folder;

  private static Simulation recording(long samples) {
    Timebase timebase = new Timebase(160.5, 1_767_605_400_250_000L, 0);
    return new Simulation(
            "s", "r", List.of("C3", "C4"), timebase, samples, Simulation.resting(1, 2))
        .plus(new Cues(100, 30, List.of("süß", "b")));
  }

  @Test
  void samplesTimeAndMarkersSurvive() throws IOException {
    Path file = folder.resolve("r.bdf");
    BdfWriter.write(recording(963).open(77), file);
    Block written = recording(963).block(0, 963);
    try (BlockSource source = RecordingFiles.one(file, ReadOptions.NONE).open(963)) {
      Block read = source.next();
      assertThat(read.header().rateHz()).isEqualTo(160.5);
      assertThat(read.timeUs()).isEqualTo(written.timeUs());
      assertThat(read.markers()).isEqualTo(written.markers());
      assertThat(read.samplesUv()).containsExactly(written.samplesUv(), within(1f / 64 + 1e-3f));
    }
  }

  @Test
  void aLengthThatWouldNeedPaddingLeavesNoFile() {
    assertThatThrownBy(() -> BdfWriter.write(recording(500).open(77), folder.resolve("r.bdf")))
        .hasMessageContaining("no multiple of 2 s");
    assertThat(folder).isEmptyDirectory();
  }
}

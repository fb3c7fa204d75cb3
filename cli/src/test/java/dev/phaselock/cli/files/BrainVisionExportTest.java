package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Programs;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Marker;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrainVisionExportTest {
  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void name() {
    out = folder.resolve("new/out.vhdr");
  }

  /** At 100 Hz from 2023-11-14 22:13:20 UTC, with five samples missing after the fourth. */
  private Path table() throws IOException {
    return Files.writeString(
        folder.resolve("a.csv"),
        """
        # sample rate: 100 Hz
        timestamp,sample,Cz,"P,z",marker
        1700000000.00,0,0.125,1,
        1700000000.01,1,500,2,"gö, now"
        1700000000.02,2,1000,3,Stimulus/S  1
        1700000000.03,3,2000,4,
        1700000000.09,9,3000,5,7
        """);
  }

  @Test
  void mneReadsTheValuesTheMarkersAndTheStart() throws IOException, InterruptedException {
    String python = Programs.python("mne");
    Cli.run("export", table(), "-o", out).succeeded();
    String script =
        """
        import sys, mne
        raw = mne.io.read_raw_brainvision(sys.argv[1], verbose="error")
        print(raw.info["sfreq"], raw.info["meas_date"], raw.ch_names)
        print((1e6 * raw.get_data()).round(6).tolist())
        print(ascii([(round(100 * a["onset"]), str(a["description"])) for a in raw.annotations]))
        """;
    assertThat(Programs.output(python, "-c", script, out))
        .contains(
            "100.0 2023-11-14 22:13:20+00:00 ['Cz', 'P,z']",
            "[[0.125, 500.0, 1000.0, 2000.0, 3000.0], [1.0, 2.0, 3.0, 4.0, 5.0]]",
            "(1, 'Annotation/g\\xf6, now'), (2, 'Stimulus/S  1')",
            "(4, 'New Segment/')",
            "(4, 'Annotation/7')");
  }

  @Test
  void itReadsBackTheSame() throws IOException {
    assertReadsBack(table());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dyad/sub-1_epo.fif",
        "formats/brainvision/test.vhdr",
        "formats/edf/edfPlusD.edf",
        "formats/edf/test_utf8_annotations.edf",
        "formats/eeglab/test_raw_h5.set",
        "formats/xdf/clock_resets.xdf"
      })
  void publicRecordingsReadBackTheSame(String name) {
    assertReadsBack(Checkout.shared("data/" + name));
  }

  @Test
  void theDateIsWrittenInTheGivenZone() throws IOException {
    Cli.run("export", table(), "--zone", "+02:00", "-o", out).succeeded();
    assertThat(out.resolveSibling("out.vmrk")).content().contains(",20231115001320000000");
  }

  @Test
  void noneOfTheThreeFilesIsReplacedUnasked() throws IOException {
    Path other = Files.writeString(folder.resolve("b.eeg"), "earlier");
    Path header = folder.resolve("b.vhdr");
    assertThat(Cli.run("export", table(), "-o", header).err()).contains("b.eeg exists");
    assertThat(other).hasContent("earlier");
    Cli.run("export", table(), "-o", header, "--overwrite").succeeded();
    assertThat(folder.toFile().list()).containsOnly("a.csv", "b.vhdr", "b.vmrk", "b.eeg");
  }

  private void assertReadsBack(Path source) {
    Cli.run("export", source, "-o", out).succeeded();
    RecordingFile before = RecordingFiles.one(source, ReadOptions.NONE);
    RecordingFile after = RecordingFiles.one(out, ReadOptions.NONE);
    assertThat(kept(after.info())).isEqualTo(kept(before.info()));
    try (BlockSource one = before.open(1);
        BlockSource other = after.open(1)) {
      long worstUs = 0;
      for (Block block = one.next(); block != null; block = one.next()) {
        Block copy = other.next();
        assertThat(Arrays.mismatch(copy.samplesUv(), block.samplesUv())).isEqualTo(-1);
        worstUs = Math.max(worstUs, Math.abs(copy.timeUs() - block.timeUs()));
      }
      assertThat(worstUs).isLessThanOrEqualTo(125);
    }
  }

  private static List<Object> kept(RecordingInfo info) {
    List<Marker> markers =
        info.markers().stream().filter(marker -> !marker.text().equals("New Segment/")).toList();
    return List.of(
        info.rateHz(),
        info.channels(),
        info.samples(),
        String.valueOf(info.start()),
        markers,
        info.gaps(),
        info.notices());
  }
}

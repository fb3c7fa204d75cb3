package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.BlockSource;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.bridge.file.RecordingFile;
import dev.phaselock.bridge.file.RecordingFiles;
import dev.phaselock.bridge.file.RecordingInfo;
import dev.phaselock.cli.Programs;
import dev.phaselock.schemas.Block;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What MNE, NumPy, SciPy and h5py write is read as they read it. */
class OtherProgramsFilesTest {
  private static final String SCRIPT =
      "cli/src/test/resources/dev/phaselock/cli/files/write_files.py";

  @TempDir static Path folder;

  @BeforeAll
  static void write() throws IOException, InterruptedException {
    List<Object> command =
        new ArrayList<>(List.of(Programs.python("mne, h5py"), Checkout.file(SCRIPT), folder));
    Stream.of("sub-1_epo.fif", "sub-2_epo.fif")
        .map(name -> Checkout.file("../shared/data/dyad/" + name).toAbsolutePath())
        .filter(Files::exists)
        .forEach(command::add);
    Programs.output(command.toArray());
  }

  @Test
  void continuousFifInEachSampleFormatSplitAndGzipped() throws IOException {
    assertAgree("*_{raw,eeg}.fif*", 9);
  }

  @Test
  void epochedFifAlsoDecimatedAndSplit() throws IOException {
    assertThat(folder.resolve("split-epo-1.fif")).exists();
    assertAgree("*-epo.fif", 3);
  }

  @Test
  void theEpochsOfADyad() throws IOException {
    Checkout.shared("data/dyad");
    assertAgree("sub-?_epo.fif", 2);
  }

  @Test
  void npyWithItsAxesInAnyOrderAndEitherMemoryOrder() throws IOException {
    assertAgree("*.npy", 48);
  }

  @Test
  void matOfBothVersionsWithItsAxesInAnyOrder() throws IOException {
    assertAgree("*.mat", 48);
  }

  @Test
  void aFolderGivesEachSplitRecordingOnceAndArraysOnlyWithALayout() {
    assertThat(folder.resolve("split_raw-2.fif")).exists();
    assertThat(folder.resolve("sub-1_split-03_eeg.fif")).exists();
    assertThat(RecordingFiles.find(List.of(folder), ReadOptions.NONE).files())
        .extracting(RecordingFile::recording)
        .hasSize(12)
        .contains("split_raw", "splitzip_raw", "split-epo", "sub-1_split-01_eeg");
  }

  private static void assertAgree(String glob, int count) throws IOException {
    List<Path> cases = new ArrayList<>();
    try (DirectoryStream<Path> found = Files.newDirectoryStream(folder, glob + ".expected")) {
      found.forEach(cases::add);
    }
    assertThat(cases).hasSize(count);
    for (Path each : cases) {
      Map<String, List<String>> expected = new HashMap<>();
      for (String line : Files.readAllLines(each)) {
        List<String> cells = List.of(line.split("\t", -1));
        expected.put(cells.get(0), cells.subList(1, cells.size()));
      }
      byte[] values = Files.readAllBytes(Path.of(each.toString().replace(".expected", ".values")));
      assertAgrees(
          expected, ByteBuffer.wrap(values).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer());
    }
  }

  private static void assertAgrees(Map<String, List<String>> expected, DoubleBuffer values) {
    String path = expected.get("path").get(0);
    double rateHz = Double.parseDouble(expected.get("rate").get(0));
    ReadOptions options =
        expected.containsKey("layout")
            ? ReadOptions.NONE.withLayout(expected.get("layout").get(0)).withRateHz(rateHz)
            : ReadOptions.NONE;
    RecordingFile file = RecordingFiles.one(Path.of(path), options);
    RecordingInfo info = file.info();
    assertThat(info.rateHz()).as(path).isEqualTo(rateHz);
    assertThat(info.channels()).as(path).isEqualTo(expected.get("channels"));
    assertThat(info.badChannels()).as(path).isEqualTo(expected.get("bad"));
    assertThat(info.markers().stream().map(marker -> marker.sample() + ":" + marker.text()))
        .as(path)
        .isEqualTo(expected.get("markers"));
    List<Double> times = new ArrayList<>();
    double worstUlps = 0;
    try (BlockSource blocks = file.open(77)) {
      long end = -1;
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        if (block.firstSample() != end) {
          times.add(block.timeUs() * 1e-6);
        }
        end = block.endSample();
        for (float value : block.samplesUv()) {
          worstUlps = Math.max(worstUlps, Math.abs(value - values.get()) / Math.ulp(value));
        }
      }
    }
    assertThat(values.remaining()).as(path).isZero();
    assertThat(worstUlps).as(path).isLessThan(0.51);
    assertThat(times.stream().mapToDouble(time -> time).toArray())
        .as(path)
        .containsExactly(
            expected.get("times").stream().mapToDouble(Double::parseDouble).toArray(),
            within(2e-6));
  }
}

package dev.phaselock.bridge.file;

import dev.phaselock.bridge.file.array.ArrayFiles;
import dev.phaselock.bridge.file.brainvision.BrainVisionFormatTest;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.bridge.file.eeglab.MatBuilder;
import dev.phaselock.bridge.file.fif.FifBuilder;
import dev.phaselock.bridge.file.gdf.GdfBuilder;
import dev.phaselock.bridge.file.xdf.XdfBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small valid recording of every format. The first file, by name, is the one to open. */
enum Specimens {
  EDF(Map.of("a.edf", edf(16, "EDF+D"))),
  BDF(Map.of("a.bdf", edf(24, "BDF+D"))),
  GDF_1(Map.of("a.gdf", GdfBuilder.bytes("1.25", 1))),
  GDF_2(Map.of("a.gdf", GdfBuilder.bytes("2.51", 3))),
  BRAINVISION(
      brainVision("DataOrientation=VECTORIZED DataPoints=3", BrainVisionFormatTest.SAMPLES)),
  BRAINVISION_EXPORT(
      brainVision(
          "PhaselockVersion=1 Bad1=YES Run1=0,0,0,a,1 Run2=2,12,900000,b,1",
          BrainVisionFormatTest.SAMPLES)),
  BRAINVISION_TEXT(brainVision("DataFormat=ASCII SkipColumns=1", utf8("a 1 2\nb 3 4\nc 5 6\n"))),
  EEGLAB(Map.of("a.set", MatBuilder.bytes(Map.of("EEG", List.of(MatBuilder.dataset())), false))),
  EEGLAB_COMPRESSED(Map.of("a.set", MatBuilder.bytes(MatBuilder.dataset(), true))),
  XDF(
      Map.of(
          "a.xdf",
          new XdfBuilder()
              .eegAndMarkers(10)
              .samples(1, 60, n -> n / 10.01 + (n < 40 ? 0 : 9))
              .offset(1, 0, 1)
              .offset(1, 5, 1.001)
              .marker(3, "a")
              .marker(8, "b")
              .bytes())),
  CSV(
      text(
          "time (ms);Cz;Pz;label\n",
          n -> 4 * (n < 20 ? n : n + 9) + ";" + n + ",5;2;" + (n % 9 == 0 ? "x" : ""))),
  OPENBCI(
      text(
          "%OpenBCI\n%Number of channels = 1\n%Sample Rate = 250 Hz\n",
          n -> (n + 240) % 256 + ", 1.5, " + (1_600_000_000_000L + 4L * n))),
  BRAINFLOW(text("", n -> n + "\t1.5\t1700000000." + (100 + 4 * n) + "\t0")),
  GZIPPED(Map.of("a.edf.gz", GzippedFilesTest.gzip(edf(16, "EDF+C")))),
  FIF_SPLIT(
      Map.of(
          "a.fif",
          new FifBuilder()
              .raw(7)
              .buffer(0, 3)
              .ints(301, 2)
              .buffer(3, 3)
              .annotations("a:EDGE boundary", 0.1, 0.2)
              .goingOnIn("b.fif", 1)
              .bytes(),
          "b.fif",
          new FifBuilder().raw(19).buffer(6, 3).bytes())),
  FIF_EPOCHS(Map.of("a.fif", FifBuilder.epochs().bytes())),
  NPY(Map.of("a.npy", ArrayFiles.counting("2, 3, 2, 2", 24)), "channel,sample,target,block"),
  MAT(
      Map.of(
          "a.mat",
          MatBuilder.bytes(Map.of("s", List.of(Map.of("x", new double[9], "fs", 10))), false)),
      "channel,sample"),
  MAT_HDF5(Map.of("a.mat", ArrayFiles.hdf5()), "target,sample,channel"),
  BIDS(
      Map.of(
          "sub-1_eeg.edf", edf(16, "EDF+C"),
          "sub-1_events.tsv", utf8("onset\tduration\tvalue\n0.5\t1\t3\n"),
          "task-x_channels.tsv", utf8("name\n")));

  @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to the arrays.
  final Map<String, byte[]> files;

  private final String layout;

  Specimens(Map<String, byte[]> files) {
    this(files, null);
  }

  Specimens(Map<String, byte[]> files, String layout) {
    this.files = new TreeMap<>(files);
    this.layout = layout;
  }

  ReadOptions options() {
    return layout == null ? ReadOptions.NONE : Read.rate(10).withLayout(layout);
  }

  interface Use {
    void of(Path file);
  }

  /** Writes the files, with some replaced, to a folder that lasts as long as the use. */
  void with(Map<String, byte[]> replaced, Use use) throws IOException {
    Path folder = Files.createTempDirectory("specimen");
    try {
      files.forEach(
          (name, bytes) -> Read.write(folder.resolve(name), replaced.getOrDefault(name, bytes)));
      use.of(folder.resolve(files.keySet().iterator().next()));
    } finally {
      try (Stream<Path> written = Files.list(folder)) {
        for (Path file : written.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static byte[] edf(int bits, String kind) {
    return new EdfBuilder(bits)
        .lead("Cz", "uV", 21, n -> 7 * n)
        .lead("Status", "", 21, n -> n / 5 % 2)
        .lead("Pz", "mV", 21, n -> -n)
        .annotated(kind, "+0||/+2.5|gap|/-1|before|", "+1||", "+4.01||/+4.5~1|a|/+99|after|")
        .bytes(3);
  }

  private static Map<String, byte[]> brainVision(String settings, byte[] samples) {
    return Map.of(
        "a.vhdr",
        utf8(BrainVisionFormatTest.header(settings)),
        "a.vmrk",
        utf8(BrainVisionFormatTest.MARKERS),
        "a.eeg",
        samples);
  }

  private static Map<String, byte[]> text(String head, IntFunction<String> row) {
    return Map.of(
        "a.csv",
        utf8(IntStream.range(0, 40).mapToObj(row).collect(Collectors.joining("\n", head, "\n"))));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}

package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.edf.EdfBuilder;
import dev.phaselock.bridge.file.gdf.GdfBuilder;
import dev.phaselock.bridge.file.xdf.XdfBuilder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Binary files, made after what the vendors' programs write. */
class VendorFilesTest {
  @TempDir Path folder;

  private Path save(String name, byte[] bytes) {
    return Read.write(folder.resolve(name), bytes);
  }

  private static EdfBuilder edf(int bits, String... names) {
    EdfBuilder file = new EdfBuilder(bits);
    Stream.of(names).forEach(name -> file.lead(name, "uV", 128, n -> (int) (20 * Math.sin(n))));
    return file;
  }

  @Test
  void anEpocsCounterContactQualityAndGyrosAreLeftOut() {
    EdfBuilder file =
        edf(16, "COUNTER", "INTERPOLATED", "O1", "O2", "RAW_CQ", "CQ_O1", "GYROX", "GYROY")
            .lead("MARKER", "uV", 128, n -> n == 200 ? 3 : 0);
    Path path = save("a.edf", file.bytes(3));
    assertThat(Read.of(path).info().channels()).containsExactly("O1", "O2");
    assertThat(Read.of(path).markers()).containsExactly("200:3");
    assertThat(Read.of(path, Read.options(null, null, "GYROX")).info().channels())
        .containsExactly("GYROX");
  }

  @Test
  void aDateMayStandForTheVersion() {
    byte[] bytes = edf(16, "O1", "O2").bytes(3);
    System.arraycopy("20160817".getBytes(StandardCharsets.US_ASCII), 0, bytes, 0, 8);
    assertThat(Read.of(save("a.edf", bytes)).info().samples()).isEqualTo(384);
  }

  @Test
  void clinicalExtrasAreLeftOut() {
    EdfBuilder file =
        edf(
            16,
            "EEG O1-REF",
            "EEG O2-REF",
            "PHOTIC-REF",
            "IBI",
            "BURSTS",
            "SUPPR",
            "DC1",
            "OSAT",
            "Pleth");
    assertThat(Read.of(save("a.edf", file.bytes(1))).info().channels())
        .containsExactly("EEG O1-REF", "EEG O2-REF");
  }

  @ParameterizedTest
  @CsvSource({
    "+1||+1.5|cue|,192:cue",
    "+1||+1.5|cue|+1.75~1|next|,192:cue 224:next",
    "+1||/+1|+1.500000|/+1|cue|,192:cue",
    "+1||/+1.5|+2|-0.5|,192:+2 192:-0.5"
  })
  void nihonKohdensListsNeedNoTerminator(String lists, String markers) {
    EdfBuilder file = edf(16, "O1").annotated("EDF+D", "+0||", lists, "+2||");
    assertThat(Read.of(save("a.edf", file.bytes(3))).markers())
        .containsExactly(markers.split(" ", -1));
  }

  @Test
  void annotationsInACodePageAreQuestioned() {
    String gbk =
        new String("\u95ed\u773c".getBytes(Charset.forName("GBK")), StandardCharsets.ISO_8859_1);
    byte[] bytes = edf(16, "O1").annotated("EDF+C", "+0||/+0.5|TEXT|").bytes(1);
    String whole = new String(bytes, StandardCharsets.ISO_8859_1).replace("TEXT", gbk);
    assertThat(Read.of(save("a.edf", whole.getBytes(StandardCharsets.ISO_8859_1))).warnings())
        .contains("not UTF-8");
  }

  @Test
  void upperLinesThatRestHighAreSaidAndCanBeMasked() {
    EdfBuilder file =
        edf(24, "O1").lead("Status", "", 128, n -> 0x10ff00 | (n == 150 ? 202 : n == 300 ? 7 : 0));
    Path path = save("a.bdf", file.bytes(3));
    assertThat(Read.of(path).warnings()).contains("rest high", "--trigger-mask 255");
    Read masked = Read.of(path, ReadOptions.NONE.withTriggerMask(255L));
    assertThat(masked.markers()).containsExactly("150:202", "300:7");
    assertThat(masked.warnings()).isEmpty();
  }

  private static byte[] paused() {
    IntUnaryOperator status =
        n ->
            0x880000
                | (n >= 2000 && n < 2200 ? 0 : 1 << 20)
                | (n % 1280 < 128 ? 1 << 16 : 0)
                | (n == 1279 ? 4 : n == 1280 ? 5 : 0);
    return edf(24, "O1").lead("Status", "", 128, status).bytes(20);
  }

  @Test
  void bioSemisStatusShowsPausesAndCmsOutOfRange() {
    Read read = Read.of(save("a.bdf", paused()));
    assertThat(read.gaps()).containsExactly("1280+128");
    assertThat(read.markers()).containsExactly("1279:4", "1408:5");
    assertThat(read.notices("cms")).containsExactly("2128+200");
    assertThat(read.notices("reference-free")).hasSize(1);
    assertThat(read.seconds(1408)).isCloseTo(11, within(1e-6));
  }

  @Test
  void bidsEventsStayOnTheirSamplesAfterAPause() {
    Read.write(folder.resolve("sub-1_events.tsv"), "onset\tduration\tvalue\n9\t0\ta\n11\t0\tb\n");
    assertThat(Read.of(save("sub-1_eeg.bdf", paused())).markers())
        .containsExactly("1152:a", "1536:b");
  }

  @Test
  void anotherProgramsStatusSaysNothingOfCms() {
    Read read =
        Read.of(save("a.bdf", edf(24, "O1").lead("Status", "", 128, n -> n == 9 ? 1 : 0).bytes(1)));
    assertThat(read.info().notices()).isEmpty();
    assertThat(read.markers()).containsExactly("9:1");
  }

  @Test
  void aNewSegmentInGdfIsAJoint() {
    byte[] bytes = GdfBuilder.bytes("2.20", 1);
    bytes[bytes.length - 2] = (byte) 0xFE;
    bytes[bytes.length - 1] = 0x7F;
    Read read = Read.of(save("a.gdf", bytes));
    assertThat(read.gaps()).containsExactly("9+8");
    assertThat(read.markers()).containsExactly("2:769", "17:32766");
  }

  @Test
  void aVampStoresOneMoreColumn() {
    Packed samples = new Packed();
    IntStream.range(0, 500).forEach(n -> samples.floats(n, -n, 99));
    save("a.eeg", samples.bytes());
    Read.write(folder.resolve("a.amrk"), "[Marker Infos]\nMk1=Stimulus,S  1,101,1,0\n");
    Read.write(
        folder.resolve("a.ahdr"),
        """
        Brain Vision V-Amp Data Header File Version 1.0
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=a.amrk
        NumberOfChannels=2
        SamplingInterval=4000
        [Binary Infos]
        BinaryFormat=IEEE_FLOAT_32
        [Channel Infos]
        Ch1=O1,,1
        Ch2=O2,,1
        """);
    Read read = Read.of(RecordingFiles.find(List.of(folder), ReadOptions.NONE).files().get(0), 0);
    assertThat(read.channel(0)).containsExactly(IntStream.range(0, 500).asDoubleStream().toArray());
    assertThat(read.markers()).containsExactly("100:Stimulus/S  1");
  }

  @Test
  void aTrialTypeThatHidesValuesIsSaidAndAColumnCanBeChosen() {
    Path path = save("sub-01_task-a_eeg.edf", edf(16, "O1").bytes(3));
    Read.write(
        folder.resolve("sub-01_task-a_events.tsv"),
        "onset\tduration\ttrial_type\tvalue\n0.5\t0\tstimulus\t11\n1.5\t0\tstimulus\t12\n2.5\t0\tstimulus\t14\n");
    assertThat(Read.of(path).warnings())
        .contains("'stimulus' hides 3 values", "--marker-column value");
    Read values = Read.of(path, ReadOptions.NONE.withMarkerColumns(List.of("value")));
    assertThat(values.markers()).containsExactly("64:11", "192:12", "320:14");
    assertThat(values.warnings()).isEmpty();
    assertThat(
            Read.of(path, ReadOptions.NONE.withMarkerColumns(List.of("trial_type", "Value")))
                .markers())
        .startsWith("64:stimulus/11");
    assertThatThrownBy(() -> Read.of(path, ReadOptions.NONE.withMarkerColumns(List.of("code"))))
        .hasMessageContainingAll("events.tsv", "trial_type, value");
  }

  @Test
  void bioSemisLslProgramSendsASignedStatusWord() {
    XdfBuilder file =
        new XdfBuilder()
            .channels(1, "BioSemi", 256, "Trig1:Trigger", "O1:EEG", "EX1:EXG", "AUX1:AUX")
            .rows(
                1,
                2560,
                n -> n / 256.0,
                n -> new float[] {-6_815_744 + (n % 600 < 5 ? n / 600 : 0), 0, 0, 0});
    Read read = Read.of(save("a.xdf", file.bytes()));
    assertThat(read.info().channels()).containsExactly("O1", "EX1");
    assertThat(read.markers()).containsExactly("600:1", "1200:2", "1800:3", "2400:4");
  }

  @Test
  void markersOnAnotherClockAreSaid() {
    XdfBuilder file =
        new XdfBuilder()
            .eegAndMarkers(256)
            .samples(1, 2560, n -> 1.7e9 + n / 256.0)
            .marker(102, "a");
    assertThat(Read.of(save("a.xdf", file.bytes())).warnings())
        .contains("every marker lies outside", "clocks");
  }

  @ParameterizedTest
  @CsvSource({"0.8,10", "3,10", "0.8,57", "0.1,30"})
  void aSendersStallMovesNoMarker(double stallSeconds, int atSeconds) {
    Random random = new Random(1);
    IntToDoubleFunction stamps =
        n -> {
          double seconds = n / 1000.012;
          return 0.0002 * random.nextGaussian()
              + (seconds > atSeconds ? Math.max(seconds, atSeconds + stallSeconds) : seconds);
        };
    XdfBuilder file = new XdfBuilder().eegAndMarkers(1000).samples(1, 60_000, stamps);
    IntStream.of(5000, 25_000, 55_000).forEach(n -> file.marker(n / 1000.012, "a"));
    assertThat(Read.of(save("a.xdf", file.bytes())).markers())
        .containsExactly("5000:a", "25000:a", "55000:a");
  }

  @Test
  void theChannelsOfAMarkerAreJoinedBySlashes() {
    XdfBuilder file =
        new XdfBuilder()
            .channels(1, "Amp", 256, "O1:EEG")
            .header(
                2,
                "<info><type>Markers</type><channel_count>2</channel_count><nominal_srate>0</nominal_srate><channel_format>string</channel_format></info>")
            .samples(1, 1000, n -> n / 256.0)
            .marker(600 / 256.0, "trial", "7");
    assertThat(Read.of(save("a.xdf", file.bytes())).markers()).containsExactly("600:trial/7");
  }

  @ParameterizedTest
  @CsvSource({"Muse,1200+12", "Muse-1234,1200+36"})
  void museLslOverstatesALossByTwoPackets(String name, String gap) {
    XdfBuilder file =
        new XdfBuilder()
            .channels(1, name, 256, "TP9:EEG")
            .samples(1, 2400, n -> (n < 1200 ? n : n + 36) / 256.0);
    assertThat(Read.of(save("a.xdf", file.bytes())).gaps()).containsExactly(gap);
  }

  @Test
  void aFolderNamesWhatItPassesOver() {
    save("a.edf", edf(16, "O1").bytes(1));
    Stream.of("a.cnt", "b.cnt", "c.mff/signal1.bin", "d.mat", "notes.pdf")
        .forEach(name -> save(name, new byte[9]));
    RecordingFiles.Found found = RecordingFiles.find(List.of(folder), ReadOptions.NONE);
    assertThat(found.files()).hasSize(1);
    assertThat(found.warnings())
        .satisfiesExactly(
            line -> assertThat(line).contains("b.cnt", "read_raw_cnt"),
            line -> assertThat(line).contains("c.mff", "read_raw_egi"),
            line -> assertThat(line).contains("d.mat", "--layout"));
  }
}

package dev.phaselock.bridge.file.edf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.Read;
import dev.phaselock.bridge.file.ReadOptions;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.Marker;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EdfFormatTest {
  @TempDir Path folder;

  private Path save(byte[] bytes) {
    return Read.write(folder.resolve("a.edf"), bytes);
  }

  private static EdfBuilder ramp() {
    return new EdfBuilder(16).lead("Cz", "uV", 10, n -> n);
  }

  /** The sizes take each path: several records a read, one, a table, and slices of one. */
  @ParameterizedTest
  @CsvSource({"16,7,900", "24,7,900", "16,1,50", "16,30001,2", "16,30001,4", "24,200001,1"})
  void decodesEveryValueOfTheWholeRange(int bits, int perRecord, int records) {
    EdfBuilder file = new EdfBuilder(bits).recordSeconds("10");
    for (int c = 0; c < 3; c++) {
      int channel = c;
      file.lead("E" + c, "uV", perRecord, n -> stored(n, channel, bits));
    }
    Read read = Read.of(save(file.bytes(records)), ReadOptions.NONE, 1001);
    for (int c = 0; c < 3; c++) {
      int channel = c;
      double[] expected =
          IntStream.range(0, perRecord * records)
              .mapToDouble(n -> stored(n, channel, bits))
              .toArray();
      assertThat(Arrays.mismatch(read.channel(c), expected)).isEqualTo(-1);
    }
  }

  private static int stored(int n, int channel, int bits) {
    return ((3 * n + channel) * 0x9e3779b9) >> (32 - bits);
  }

  @Test
  void keepsFourNanovoltsOnAnOffsetOf100Millivolts() {
    Read read =
        Read.of(
            save(
                new EdfBuilder(24)
                    .scaled("Oz", "uV", "-187500", "187500", 100, n -> 4_473_924 + n)
                    .bytes(1)));
    for (int n = 0; n < 100; n++) {
      assertThat(read.channel(0)[n])
          .isCloseTo((4_473_924 + n) * 187_500.0 / 8_388_607, within(0.004));
    }
  }

  @Test
  void readsInvertedRangesDecimalCommasAndFractionalRecords() {
    Read read =
        Read.of(
            save(
                new EdfBuilder(16)
                    .recordSeconds("0,07")
                    .scaled("Cz", "mV", "3,2767", "-3,2767", 7, n -> 10)
                    .bytes(1)));
    assertThat(read.info().rateHz()).isEqualTo(100);
    assertThat(read.channel(0)[0]).isCloseTo(-1, within(1e-6));
  }

  @Test
  void keepsTheGapsOfEdfPlusD() {
    Read read =
        Read.of(
            save(
                ramp()
                    .annotated(
                        "EDF+D",
                        "+0.5||/+3.2|in the gap|",
                        "+1.5||/+9|after|",
                        "+4.5||/+4.7~0.3|é|b|")
                    .bytes(3)));
    assertThat(read.gaps()).containsExactly("20+20");
    assertThat(read.info().samples()).isEqualTo(30);
    assertThat(read.info().start()).isEqualTo("2002-03-02T10:20:30.500Z");
    assertThat(read.seconds(40)).isEqualTo(4);
    assertThat(read.blocks().get(1).markers())
        .containsExactly(
            new Marker(27, 0, "in the gap"),
            new Marker(42, 3, "é"),
            new Marker(42, 3, "b"),
            new Marker(85, 0, "after"));
  }

  @Test
  void indicesGoOnWhenTheClockStepsBack() {
    Read read =
        Read.of(save(ramp().annotated("EDF+D", "+100||", "+50||/+50.5|x|", "+51||").bytes(3)));
    assertThat(read.gaps()).isEmpty();
    assertThat(read.markers()).containsExactly("15:x");
    assertThat(read.seconds(10)).isEqualTo(-50);
    assertThat(read.warnings()).contains("steps back at sample 10");
  }

  @Test
  void timesRoundedToMillisecondsMakeNoGaps() {
    EdfBuilder file = new EdfBuilder(16).recordSeconds("0.0625").lead("Cz", "uV", 128, n -> n);
    assertThat(
            Read.of(
                    save(
                        file.annotated("EDF+D", "+0||", "+0.063||", "+0.125||", "+0.188||")
                            .bytes(4)))
                .gaps())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "uV,1",
    "µV,1",
    "Âµv,1",
    "'\u0083ÊV',1",
    "æV,1",
    "UV,1",
    "microV,1",
    "mV,1000",
    "V,1000000",
    "nV,0.001"
  })
  void readsKnownSpellingsOfUnits(String unit, float microvolts) {
    assertThat(Read.of(save(new EdfBuilder(16).lead("Cz", unit, 1, n -> 1).bytes(1))).channel(0))
        .containsExactly(microvolts);
  }

  @Test
  void anUnknownUnitNeedsTheOption() {
    Path file =
        save(new EdfBuilder(16).lead("Cz", "?V", 1, n -> 2).lead("ECG", "mV", 1, n -> 1).bytes(1));
    assertThatThrownBy(() -> Read.of(file)).hasMessageContainingAll("a.edf", "'?V'", "--units");
    assertThat(Read.of(file, Read.options(null, "mV")).channel(0)).containsExactly(2000);
  }

  @Test
  void theOptionFillsUnknownUnitsAndElseCorrectsStatedOnesAloud() {
    Read filled =
        Read.of(save(ramp().lead("Pz", "", 10, n -> n).bytes(1)), Read.options(null, "mV"));
    assertThat(new double[] {filled.channel(0)[1], filled.channel(1)[1]}).containsExactly(1, 1000);
    Read corrected = Read.of(save(ramp().bytes(1)), Read.options(null, "mV"));
    assertThat(corrected.channel(0)[1]).isEqualTo(1000);
    assertThat(corrected.warnings()).contains("states uV, but --units mV");
  }

  @Test
  void otherRatesAreSkippedByNameAndCanBeChosen() {
    Path file = save(ramp().lead("Fast", "uV", 40, n -> -n).lead("Pz", "uV", 10, n -> n).bytes(2));
    assertThat(Read.of(file).skipped()).containsExactly("Fast");
    assertThat(Read.of(file, Read.rate(40)).info().channels()).containsExactly("Fast");
    assertThat(Read.of(file, Read.options(null, null, "fast")).channel(0))
        .hasSize(80)
        .endsWith(-79);
    assertThatThrownBy(() -> Read.of(file, Read.options(null, null, "Cz", "Fast")))
        .hasMessageContaining("one rate");
    assertThatThrownBy(() -> Read.of(file, Read.options(null, null, "Fats")))
        .hasMessageContaining("did you mean 'Fast'");
  }

  @Test
  void aChannelWithZeroRangeIsSkippedWithAWarning() {
    Read read = Read.of(save(ramp().scaled("Dummy", "uV", "0", "0", 10, n -> 0).bytes(1)));
    assertThat(read.info().channels()).containsExactly("Cz");
    assertThat(read.blocks().get(0).notices())
        .extracting(notice -> notice.kind() + " " + notice.channel())
        .containsExactly("warning ", "skipped Dummy");
  }

  @Test
  void leavesOutWhatIsNotEegAndNumbersRepeatedNames() {
    EdfBuilder file = new EdfBuilder(16);
    List.of(
            "EEG F1-Ref",
            "EEG F1-Ref",
            "POL PG1",
            "ECoG 1",
            "",
            "VEOG",
            "POL EKG1",
            "Chin EMG",
            "STI 014")
        .forEach(name -> file.lead(name, "uV", 1, n -> 0));
    Read read = Read.of(save(file.lead("Temp", "DegC", 1, n -> 0).bytes(1)));
    assertThat(read.info().channels())
        .containsExactly("EEG F1-Ref-0", "EEG F1-Ref-1", "POL PG1", "ECoG 1", "Ch5");
    assertThat(read.skipped()).containsExactly("VEOG", "POL EKG1", "Chin EMG", "STI 014", "Temp");
  }

  @ParameterizedTest
  @CsvSource({
    "-1,still being written",
    "0,still being written",
    "3,cut short",
    "1,states 1 records"
  })
  void anUnfinishedFileIsReadAsFarAsItGoes(int stated, String warning) {
    byte[] whole = ramp().statingRecords(stated).bytes(3);
    Read read = Read.of(save(Arrays.copyOf(whole, whole.length - 3)));
    assertThat(read.channel(0)).hasSize(20).endsWith(19);
    assertThat(read.warnings()).contains(warning);
  }

  @Test
  void bioSemiStatusGivesItsLowerSixteenBitsAndIgnoresUnwiredLines() {
    int[] codes = {0, 0, 5, 5, 0, 7, 9, 0, 0, 0};
    for (int unwired : new int[] {0, 0xff00}) {
      EdfBuilder file = new EdfBuilder(24).lead("A1", "uV", 10, n -> n);
      file.scaled("Status", "Boolean", "-1", "1", 10, n -> codes[n] | unwired | (0x90 + n) << 16);
      assertThat(Read.of(save(file.bytes(1))).markers())
          .containsExactly("2:" + (unwired + 5), "5:" + (unwired + 7), "6:" + (unwired + 9));
    }
  }

  @Test
  void triggersAtAnotherRateAndAfterAGapLandOnTheirSample() {
    EdfBuilder file =
        ramp().lead("Trigger", "", 5, n -> n == 6 ? 3 : 0).annotated("EDF+D", "+0||", "+5||");
    assertThat(Read.of(save(file.bytes(2))).markers()).containsExactly("52:3");
  }

  @Test
  void anAnalogChannelWithATriggersNameGivesNoMarkers() {
    Read read =
        Read.of(
            save(
                ramp()
                    .scaled("Stim", "V", "-5", "5", 10, n -> 1000 + 100 * (n / 2 % 7))
                    .bytes(20)));
    assertThat(read.markers()).isEmpty();
    assertThat(read.warnings()).contains("Stim changes all the time");
  }

  @Test
  void theZoneMovesTheStart() {
    ReadOptions oslo =
        new ReadOptions(null, null, List.of(), null, ZoneId.of("Europe/Oslo"), null, null);
    assertThat(Read.of(save(ramp().bytes(1)), oslo).info().start())
        .isEqualTo("2002-03-02T09:20:30Z");
  }

  @Test
  void thePatientStaysInTheFile() {
    Read read = Read.of(save(ramp().bytes(1)));
    String published =
        new String(new BlockCodec().encode(read.blocks().get(0)), StandardCharsets.ISO_8859_1);
    assertThat(published + read.info()).doesNotContain("Private", "1951", "P-17");
  }

  @Test
  void annotationsAloneAreRefused() {
    Path file = save(new EdfBuilder(16).recordSeconds("0").annotated("EDF+C", "+0||").bytes(1));
    assertThatThrownBy(() -> Read.of(file))
        .hasMessageContainingAll("only annotations", "open the recording");
  }
}

package dev.phaselock.bridge.file.brainvision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.file.Packed;
import dev.phaselock.bridge.file.Read;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

public class BrainVisionFormatTest {
  public static final byte[] SAMPLES = new Packed().whole(2, 2, 4, 6, 8, 10, 12).bytes();
  public static final String MARKERS =
      """
      Brain Vision Data Exchange Marker File, Version 1.0
      [Marker Infos]
      Mk1=New Segment,,1,1,0,20200102030405250000
      Mk2=Stimulus,S  1,2,1,0
      Mk3=New Segment,,3,1,0,20200102030407250000
      Mk3=Comment,a\\1b,3,,0
      """;

  @TempDir Path folder;

  public static String header(String settings) {
    return """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=a.vmrk
        NumberOfChannels=2
        SamplingInterval=1666.67
        %s
        [Channel Infos]
        ; Ch9=a comment
        Ch1=Cz,,0.5,µV
        Ch2=Pz,,2,mV
        [Coordinates]
        Ch1=1,0,0
        """
        .replace("%s", settings.replace(' ', '\n'));
  }

  private Path save(String settings, byte[] samples) {
    Read.write(folder.resolve("a.eeg"), samples);
    return Read.write(folder.resolve("a.vhdr"), header(settings));
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        Arguments.of("BinaryFormat=INT_16", new Packed().whole(2, 2, 4, 6, 8, 10, 12)),
        Arguments.of(
            "BinaryFormat=INT_32 DataOffset=3",
            new Packed().text("abc").whole(4, 2, 4, 6, 8, 10, 12)),
        Arguments.of("SkipLines=1", new Packed().text("Cz Pz\r2 4\r6 8\r10 12\r")),
        Arguments.of("DataFormat=\"ASCII\"", new Packed().text("\ufeff2 4\n6 8\n10 12")),
        Arguments.of(
            "DataFormat=ASCII SkipLines=1",
            new Packed().raw("Cz Pz\r\n2 4\r\n6 8\r\n10 12".getBytes(StandardCharsets.UTF_16))),
        Arguments.of(
            "UseBigEndianOrder=YES", new Packed().whole(1, 0, 2, 0, 4, 0, 6, 0, 8, 0, 10, 0, 12)),
        Arguments.of(
            "BinaryFormat=IEEE_FLOAT_32 DataOrientation=VECTORIZED",
            new Packed().floats(2, 6, 10, 4, 8, 12)),
        Arguments.of(
            "DataFormat=ASCII SkipLines=1",
            new Packed().text("Cz Pz\r\n2 4\r\n\r\n 6.0\t8 \r\n1e1 12")),
        Arguments.of(
            "DataFormat=ASCII DataOrientation=VECTORIZED SkipColumns=1 DecimalSymbol=,",
            new Packed().text("Cz 2,0 6 10\nPz 4 8,0 12\n")));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void readsEachLayout(String settings, Packed samples) {
    Read read = Read.of(save(settings, samples.bytes()));
    assertThat(read.info().rateHz()).isEqualTo(600);
    assertThat(read.channel(0)).containsExactly(1, 3, 5);
    assertThat(read.channel(1)).containsExactly(8000, 16_000, 24_000);
    assertThat(read.warnings()).contains("a.vmrk is missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16", "UTF-16LE"})
  void aPauseIsAGapInAnyEncodingAndCase(String encoding) {
    Path file = save("", SAMPLES);
    Read.write(
        file,
        header("")
            .toLowerCase(Locale.ROOT)
            .replace("\n", "\r\n")
            .getBytes(Charset.forName(encoding)));
    Read.write(folder.resolve("a.vmrk"), MARKERS.getBytes(Charset.forName(encoding)));
    Read read = Read.of(folder.resolve("a.eeg"));
    assertThat(read.channel(0)).containsExactly(1, 3, 5);
    assertThat(read.info().start()).isEqualTo("2020-01-02T03:04:05.250Z");
    assertThat(read.gaps()).containsExactly("2+1198");
    assertThat(read.markers())
        .containsExactly(
            "0:New Segment/", "1:Stimulus/S  1", "1200:New Segment/", "1200:Comment/a,b");
  }

  @Test
  void filesThatWereRenamedTogetherAreFound() {
    Read.write(folder.resolve("b.eeg"), SAMPLES);
    Read read = Read.of(Read.write(folder.resolve("b.vhdr"), header("")));
    assertThat(read.channel(0)).hasSize(3);
    assertThat(read.warnings()).contains("names a.eeg", "b.eeg is read");
  }

  @Test
  void aHeaderCannotNameAFileElsewhere() {
    Read.write(folder.resolve("a.eeg"), SAMPLES);
    Path file = Read.write(folder.resolve("in/b.vhdr"), header("").replace("=a.eeg", "=../a.eeg"));
    assertThatThrownBy(() -> Read.of(file)).hasMessageContaining("put it beside the header");
  }

  @Test
  void whatWouldBeMisreadIsRefused() {
    assertThatThrownBy(() -> Read.of(save("DataOrientation=VECTORIZED DataPoints=4", SAMPLES)))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> Read.of(save("DataFormat=TEXT", SAMPLES)))
        .hasMessageContaining("DataFormat is 'TEXT'");
    assertThatThrownBy(() -> Read.of(save("UseBigEndianOrder=TRUE", SAMPLES)))
        .hasMessageContaining("'NO' or 'YES'");
    assertThatThrownBy(() -> Read.of(save("DataType=FREQUENCYDOMAIN", SAMPLES)))
        .hasMessageContaining("time domain");
    assertThatThrownBy(
            () -> Read.of(save("DataFormat=ASCII", "1 2\n3\n4 5".getBytes(StandardCharsets.UTF_8))))
        .hasMessageContaining("a.eeg:2");
    Path file = Read.write(folder.resolve("a.vhdr"), header("").replace("0.5", "0,5"));
    assertThatThrownBy(() -> Read.of(file)).hasMessageContaining("decimal comma");
  }

  @Test
  void typographyChangesNoSignAndHidesNoPause() {
    Path file = save("DataFormat=ASCII", "\u22122 4\n6 8\n10 12".getBytes(StandardCharsets.UTF_8));
    Read.write(folder.resolve("a.vmrk"), MARKERS.replace(' ', '\u00a0'));

    Read read = Read.of(file);

    assertThat(read.channel(0)).containsExactly(-1, 3, 5);
    assertThat(read.gaps()).containsExactly("2+1198");
  }
}

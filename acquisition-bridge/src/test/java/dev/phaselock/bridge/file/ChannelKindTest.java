package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.schemas.Notice;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelKindTest {
  private static List<String> chosen(ReadOptions options, float[] values, String... channels) {
    List<Signal> signals =
        Stream.of(channels)
            .map(each -> (each + ":").split(":", -1))
            .map(parts -> new Signal(parts[0], parts[1], "uV", 100))
            .toList();
    return DeviceChannels.choose("amp", signals, options, values).names();
  }

  private static List<String> chosen(String... channels) {
    return chosen(ReadOptions.NONE, new float[0], channels);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Fp1",
        "FCz",
        "AFF1h",
        "TPP10h",
        "EEG T3-LE",
        "Fpz-Cz",
        "Cz..",
        "E128",
        "A32",
        "EXG1",
        "EXG Channel 0",
        "Right AUX",
        "AUX_RIGHT",
        "RAW_TP9",
        "M1",
        "CB1",
        "PM1",
        "POL LA3",
        "Ch7",
        "ECoG 1",
        "REF",
        "17"
      })
  void electrodesAreEeg(String name) {
    assertThat(chosen("Oz", name)).containsExactly("Oz", name);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COUNTER",
        "RAW_CQ",
        "CQ.O1",
        "EEG.RawCq",
        "GYROX",
        "ACC_X",
        "AccelerometerZ",
        "x_acc",
        "BATTERYPERCENT",
        "ADC_Sequence",
        "ADC_Status",
        "MkIdx",
        "MarkerIndex",
        "SampleCounter",
        "Delta_TP9",
        "POW.O1.Alpha",
        "lowBeta",
        "PHOTIC-REF",
        "EEG LOC-REF",
        "Pleth",
        "PULSE",
        "TIME_STAMP_ms",
        "FwBufferSize",
        "SpO2",
        "POL DC01",
        "POL $A1",
        "EEG X1-Pz",
        "BIP3",
        "GSR1",
        "Erg1",
        "Resp",
        "Temp",
        "AUX1",
        "Aux 2",
        "HEO",
        "Chin1"
      })
  void otherColumnsAreNeitherEegNorTriggers(String name) {
    assertThat(chosen("Oz", name)).containsExactly("Oz");
    assertThat(ChannelKind.of(name, "")).isNotEqualTo(ChannelKind.TRIGGER);
  }

  @Test
  void emotivsPrefixMayStandInANameOrNot() {
    assertThat(chosen(Read.options(null, null, "EEG.O1"), new float[0], "O1", "O2"))
        .containsExactly("O1");
  }

  @Test
  void typesCountUnlessNothingElseIsThere() {
    assertThat(chosen("a:EEG", "b:GSR", "c:MISC", "d:RESP", "e:AUX", "f:Distance", "g:EXG", "h"))
        .containsExactly("a", "g", "h");
    assertThat(chosen("ACC1:SEEG", "TEMP2:ECOG", "X1:SEEG", "Cz:EEG")).hasSize(4);
    assertThat(chosen("O1:MISC", "COUNTER:MISC")).containsExactly("O1");
    assertThat(chosen("X1", "X2")).hasSize(2);
  }

  @Test
  void valuesDecideWhereNamesSayNothing() {
    float[] values = new float[6 * 300];
    for (int n = 0; n < 300; n++) {
      float[] row = {(float) Math.sin(n), n % 128, n / 100f, n / 50 % 2, 187_500, n};
      System.arraycopy(row, 0, values, 6 * n, 6);
    }
    String[] names = {"Ch1", "Ch2", "Ch3", "Ch4", "Ch5", "Cz"};
    assertThat(chosen(ReadOptions.NONE, values, names)).containsExactly("Ch1", "Ch5", "Cz");
    assertThat(chosen(Read.options(null, null, "Ch2", "Ch1"), values, names))
        .containsExactly("Ch2", "Ch1");
  }

  @Test
  void aChannelThatIsAskedForIsReadAndMarkedAsNoEeg() {
    List<Signal> signals =
        Stream.of("GSR", "Cz", "AUX1", "Status")
            .map(name -> new Signal(name, "", "uV", 100))
            .toList();
    DeviceChannels channels =
        DeviceChannels.choose(
            "amp",
            signals,
            ReadOptions.NONE.withExtraChannels(List.of("gsr", "Cz", "all", "Status")));
    assertThat(channels.names()).containsExactly("Cz", "GSR");
    assertThat(channels.notices())
        .filteredOn(notice -> notice.kind().equals("not-eeg"))
        .extracting(Notice::channel)
        .containsExactly("GSR");
  }
}

package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.phaselock.testing.Checkout;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that other programs wrote. The expected figures are those of MNE, NumPy and pyxdf. */
class PublicRecordingsTest {
  private static Path file(String name) {
    return Checkout.shared("data/formats/" + name);
  }

  /** The digest is the mean of |value| * (row % 7 + 1) * (channel + 1), which any shift changes. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      textBlock =
          """
          brainvision/test.vhdr,1000,26,7900,1307.3954,14,4935
          brainvision/test_old_layout_latin1_software_filter.vhdr,250,25,251,60.989452,2,1
          brainvision/test_units.vhdr,1000,26,7900,1307.3954,14,4935
          edf/chtypes_edf.edf,200,32,1000,6598.3115,5,0
          edf/duplicate_channel_labels.edf,250,3,2500,221.73256,0,0
          edf/edfAnnonC.edf,30000,1,36000,24821.097,8,30570
          edf/edfPlusD.edf,200,10,2200,1253.9635,1,0
          edf/short_psg.edf,100,2,30000,65.395577,0,0
          edf/subsecond_starttime.edf,512,3,2560,87.730265,2,1788
          edf/test.bdf,2048,69,2048,3733196.4,1,589
          edf/test.edf,512,136,3072,4490.0307,19,1859
          edf/test_edf_stim_channel.edf,128,20,1228,7744870.7,12,388
          edf/test_uneven_samp.edf,100,1,11000,12718851,0,0
          edf/test_utf8_annotations.edf,200,10,2000,1251.6246,2,400
          eeglab/test_raw.set,128,32,30504,1283.3292,154,15232
          gdf/record-2012.07.11-15.25.23.gdf,256,8,59040,0.18104919,98,29442
          gdf/test_1ch.gdf,150,1,4500,143.26543,0,0
          text/BrainFlow-RAW_test.csv,125,8,7500,1503762.4,0,0
          text/OpenBCI-sampleData-1-blinks-jawClench-alpha.txt,250,8,22490,231813.34,0,0
          text/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt,250,8,22490,231813.34,0,0
          text/S001.txt,173.61,1,4097,1498.2775,0,0
          text/Z001.txt,173.61,1,4097,135.3959,0,0
          text/data_2017-09-14-21.20.04.csv,256,5,30732,383.42117,32,15565
          xdf/clock_resets.xdf,100,8,27815,9.0226224,175,12535
          xdf/empty_streams.xdf,1,1,10,16.2,1,0
          xdf/minimal.xdf,10,3,9,230.44444,9,5
          """)
  void agreesWithAnIndependentReader(
      String name,
      double rateHz,
      int channels,
      int samples,
      double digest,
      int markers,
      long middleMarker) {
    // A Daisy's channels are shifted in time, so only the board's are as stored.
    ReadOptions options =
        name.contains("BrainFlow")
            ? Read.options(null, null, "Ch1,Ch2,Ch3,Ch4,Ch5,Ch6,Ch7,Ch8".split(","))
            : name.endsWith("001.txt") ? Read.rate(rateHz) : ReadOptions.NONE;
    Read read = Read.of(file(name), options);
    assertThat(read.info().rateHz()).isEqualTo(rateHz);
    assertThat(read.info().channels()).hasSize(channels);
    assertThat(read.info().samples()).isEqualTo(samples);
    double sum = 0;
    for (int c = 0; c < channels; c++) {
      double[] values = read.channel(c);
      for (int n = 0; n < samples; n++) {
        sum += Math.abs(values[n]) * (n % 7 + 1) * (c + 1);
      }
    }
    assertThat(sum / samples / channels).isCloseTo(digest, withinPercentage(2e-5));
    assertThat(read.markers()).hasSize(markers);
    assertThat(markers == 0 ? 0 : read.info().markers().get(markers / 2).sample())
        .isEqualTo(middleMarker);
  }

  @Test
  void gapsAreWhereTheFilesHaveThem() {
    assertThat(Read.of(file("edf/edfPlusD.edf")).gaps())
        .startsWith("200+200", "600+200")
        .hasSize(5);
    assertThat(Read.of(file("xdf/clock_resets.xdf")).gaps()).containsExactly("12876+27355");
    assertThat(Read.of(file("text/data_2017-09-14-21.20.04.csv")).gaps()).isEmpty();
    // Its stamps span 82.56 s.
    assertThat(Read.of(file("text/BrainFlow-RAW_test.csv")).info().endSample() / 125.0)
        .isCloseTo(82.56, withinPercentage(5));
  }

  @Test
  void whatIsWrongWithAFileIsSaid() {
    Path hypnogram = file("edf/SC4001EC-Hypnogram.edf");
    assertThatThrownBy(() -> Read.of(hypnogram)).hasMessageContaining("only annotations");
    assertThat(Read.of(file("gdf/record-2012.07.11-15.25.23.gdf")).warnings())
        .contains("too little for EEG", "--units");
  }
}

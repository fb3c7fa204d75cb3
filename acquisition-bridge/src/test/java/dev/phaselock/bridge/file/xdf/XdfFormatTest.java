package dev.phaselock.bridge.file.xdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.Read;
import dev.phaselock.bridge.file.ReadOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XdfFormatTest {
  @TempDir Path folder;

  private Path save(XdfBuilder file) {
    return Read.write(folder.resolve("a.xdf"), file.bytes());
  }

  private static XdfBuilder file(int rateHz) {
    return new XdfBuilder().eegAndMarkers(rateHz);
  }

  @Test
  void readsValuesDeducedStampsAndMarkersOnAnotherClock() {
    XdfBuilder file =
        file(10).samples(1, 20, n -> n == 0 ? 100 : Double.NaN).offset(1, 100, 5).offset(2, 40, 65);
    Read read = Read.of(save(file.marker(40.7, "go")));
    assertThat(read.info().channels()).containsExactly("Oz");
    assertThat(read.info().start()).isEqualTo("2024-05-06T07:00:00Z");
    assertThat(read.channel(0)).hasSize(20).endsWith(19_000);
    assertThat(read.markers()).containsExactly("7:go");
  }

  @Test
  void markersFollowTheTrueRateThroughJitter() {
    Random random = new Random(1);
    double trueHz = 1000.012;
    XdfBuilder file =
        file(1000).samples(1, 300_000, n -> 50 + n / trueHz + 0.002 * random.nextGaussian());
    Read read = Read.of(save(file.marker(50 + 299_000 / trueHz, "late")));
    assertThat(read.info().rateHz()).isEqualTo(1000);
    assertThat(read.gaps()).isEmpty();
    assertThat(read.markers()).containsExactly("299000:late");
    assertThat(read.seconds(299_000)).isCloseTo(299_000 / trueHz, within(1e-4));
  }

  @Test
  void halfSecondBurstsAreNeitherGapsNorSampleTimes() {
    Read read = Read.of(save(file(250).samples(1, 15_000, n -> Math.ceil((n + 1) / 125.0) / 2)));
    assertThat(read.gaps()).isEmpty();
    assertThat(read.seconds(7001) - read.seconds(6990)).isCloseTo(11 / 250.0, within(1e-4));
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void aStallThatIsCaughtUpIsNoGap() {
    Read read =
        Read.of(save(file(250).samples(1, 10_000, n -> n >= 5000 && n < 6000 ? 24 : n / 250.0)));
    assertThat(read.gaps()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 100, 100_000})
  void lostSamplesAreAGapDespiteJitter(int lost) {
    Random random = new Random(lost);
    XdfBuilder file =
        file(256)
            .samples(
                1, 10_000, n -> (n < 4000 ? n : n + lost) / 256.0 + 0.001 * random.nextDouble());
    Read read = Read.of(save(file.marker((5000 + lost) / 256.0, "after")));
    assertThat(read.gaps()).containsExactly("4000+" + lost);
    assertThat(read.markers()).containsExactly(5000 + lost + ":after");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-900, -8, -2, 2, 3600})
  void aResetThatTheOffsetsShowLeavesNoTrace(double leap) {
    XdfBuilder file = file(100).samples(1, 6000, n -> 1000 + n / 100.0 + (n < 3070 ? 0 : leap));
    for (int second = 0; second < 60; second += 5) {
      double error = second < 30.7 ? 0 : leap;
      file.offset(1, 1000 + second + error, (second == 10 ? 0.3 : second == 45 ? 7 : 0) - error);
    }
    Read read = Read.of(save(file.marker(1031, "a").marker(1055, "b")));
    assertThat(read.gaps()).isEmpty();
    assertThat(read.markers()).containsExactly("3100:a", "5500:b");
    assertThat(read.seconds(5999)).isCloseTo(59.99, within(1e-4));
  }

  @Test
  void indicesGoOnWhenStampsLeapBack() {
    Read read =
        Read.of(
            save(
                file(100)
                    .samples(1, 2000, n -> n / 100.0 + (n < 1000 ? 500 : 0))
                    .marker(505, "a")
                    .marker(15, "b")));
    assertThat(read.gaps()).isEmpty();
    assertThat(read.markers()).containsExactly("500:a", "1500:b");
    assertThat(read.warnings()).contains("leaps by -500 s at sample 1000");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void readsEmptyAndOneSampleStreams(int count) {
    Read read = Read.of(save(file(100).samples(1, count, n -> 5)));
    assertThat(read.channel(0)).hasSize(count);
    assertThat(read.blocks()).singleElement().matches(block -> block.endOfRecording());
  }

  @Test
  void twoStreamsOfEegNeedAChoiceAndStayAligned() {
    XdfBuilder builder =
        file(10).stream(7, "Other", "EEG", 10, "float32", "").stream(
            8, "Gaze", "Gaze", 10, "float32", "");
    Path file = save(builder.samples(1, 5, n -> 3 + n / 10.0).samples(7, 5, n -> 5 + n / 10.0));
    assertThatThrownBy(() -> Read.of(file))
        .hasMessageContainingAll("--stream", "1 (Amp)", "7 (Other)");
    for (String choice : List.of("7", "other")) {
      Read read =
          Read.of(file, new ReadOptions(null, null, List.of(), choice, ZoneOffset.UTC, null, null));
      assertThat(read.info().start()).isEqualTo("2024-05-06T07:00:02Z");
      assertThat(read.skipped()).containsExactly("stream 1 (Amp)", "stream 8 (Gaze)");
    }
  }

  @Test
  void aCutOrGzippedFileIsRead() throws IOException {
    byte[] whole = file(10).samples(1, 5, n -> n / 10.0).samples(1, 5, n -> Double.NaN).bytes();
    Read cut = Read.of(Read.write(folder.resolve("a.xdf"), Arrays.copyOf(whole, whole.length - 1)));
    assertThat(cut.channel(0)).hasSize(5);
    assertThat(cut.warnings()).contains("cut short");
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(whole);
    }
    assertThat(Read.of(Read.write(folder.resolve("a.xdfz"), packed.toByteArray())).channel(0))
        .hasSize(10);
  }

  @Test
  void externalEntitiesAreNeverRead() {
    Path secret = Read.write(folder.resolve("secret"), "hidden words");
    String xml =
        "<!DOCTYPE info [<!ENTITY x SYSTEM \""
            + secret.toUri()
            + "\">]><info><name>&x;</name></info>";
    assertThatThrownBy(() -> Read.of(save(new XdfBuilder().header(1, xml))))
        .hasMessageContaining("DTD")
        .hasMessageNotContaining("hidden");
  }
}

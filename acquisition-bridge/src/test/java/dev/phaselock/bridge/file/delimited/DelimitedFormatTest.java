package dev.phaselock.bridge.file.delimited;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.phaselock.bridge.file.Read;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DelimitedFormatTest {
  private static final String OPENBCI =
      "%OpenBCI Raw EEG Data\n%Number of channels = 1\n%Sample Rate = 250.0 Hz\n";
  private static final long UNIX_MS = 1_600_000_000_000L;

  @TempDir Path folder;

  private Path save(String head, int rows, IntFunction<String> row) {
    return Read.write(
        folder.resolve("a.csv"),
        IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", head, "\n")));
  }

  private static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  @Test
  void oneColumnNeedsItsRate() {
    Path file = save("", 5, Integer::toString);
    assertThatThrownBy(() -> Read.of(file)).hasMessageContaining("--rate");
    Read read = Read.of(file, Read.options(173.61, "mV", "Oz"));
    assertThat(read.info().channels()).containsExactly("Oz");
    assertThat(read.channel(0)).containsExactly(0, 1000, 2000, 3000, 4000);
    assertThat(read.blocks().get(0).timeUs()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "256,3,256",
    "173.61,6,173.61",
    "1000.012,6,1000",
    "250.5,6,250.5",
    "2048,3,2048",
    "90,4,90"
  })
  void theRateFollowsFromRoundedTimes(double trueHz, int decimals, double nominalHz) {
    Read read = Read.of(save("time,Cz\n", 4000, n -> fixed(n / trueHz, decimals) + ",1"));
    assertThat(read.info().rateHz()).isEqualTo(nominalHz);
    assertThat(read.gaps()).isEmpty();
  }

  @Test
  void timesWithoutAClearUnitNeedTheRate() {
    Path file = save("Time,Cz\n", 100, n -> 4 * (n < 50 ? n : n + 1) + ",1");
    assertThatThrownBy(() -> Read.of(file)).hasMessageContainingAll("no clear unit", "--rate");
    assertThat(Read.of(file, Read.rate(250)).gaps()).containsExactly("50+1");
  }

  @Test
  void readsDatesAndTimesOfDayOverMidnight() {
    Read dated =
        Read.of(save("TimeStamp,Cz\n", 100, n -> Instant.ofEpochMilli(UNIX_MS + 4L * n) + ",1"));
    assertThat(dated.info().rateHz()).isEqualTo(250);
    assertThat(dated.info().start()).isEqualTo(Instant.ofEpochMilli(UNIX_MS));
    DateTimeFormatter clock = DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT);
    Read night =
        Read.of(
            save(
                "time,Cz\n",
                1000,
                n -> clock.format(LocalTime.of(23, 59, 58).plusNanos(4_000_000L * n)) + ",1"));
    assertThat(night.seconds(999)).isCloseTo(3.996, within(1e-4));
    assertThat(night.gaps()).isEmpty();
  }

  @Test
  void sampleNumbersKeepGapsAndRowNumbersHideNone() {
    assertThat(
            Read.of(save("sample,Cz\n", 20, n -> (n < 10 ? n : n + 500) + ",1"), Read.rate(10))
                .gaps())
        .containsExactly("10+500");
    assertThat(
            Read.of(save(",time,Cz\n", 200, n -> n + "," + (n < 90 ? n : n + 7) / 100.0 + ",1"))
                .gaps())
        .containsExactly("90+7");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 255, 256, 515})
  void theCounterIsCheckedAgainstElapsedTimeDespiteBursts(int lost) {
    Path file =
        save(
            OPENBCI,
            6000,
            row -> {
              int n = row < 3000 ? row : row + lost;
              return n % 256 + ", 1.5, 0.0, 0.0, 0.0, " + (UNIX_MS + 120L * (n / 30 + 1));
            });
    Read read = Read.of(file);
    assertThat(read.info().channels()).containsExactly("EXG Channel 0");
    assertThat(read.gaps()).containsExactly("3000+" + lost);
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {-3_600_000, 700, 3_600_500})
  void aLeapThatTheCounterRulesOutIsNoGap(int leapMs) {
    Read read =
        Read.of(
            save(
                OPENBCI,
                4000,
                n -> n % 256 + ", 1.5, " + (UNIX_MS + 4L * n + (n < 2000 ? 0 : leapMs))));
    assertThat(read.gaps()).isEmpty();
    assertThat(read.warnings()).contains("clock leaps", "at sample 2000");
    assertThat(read.seconds(3000)).isCloseTo(12 + leapMs / 1000.0, within(1e-4));
  }

  @Test
  void timesThatASpreadsheetRoundedAwayAreSetAside() {
    Read read = Read.of(save(OPENBCI, 600, n -> (n < 400 ? n : n + 2) % 256 + ",1.5,1.6E+12"));
    assertThat(read.gaps()).containsExactly("400+2");
    assertThat(read.warnings()).contains("do not fit the rate");
  }

  @ParameterizedTest
  @CsvSource({"24,1,250,8", "32,2,125,16", "15,1,200,4", "8,1,256,4"})
  void brainFlowBoardsAreKnownByTheirColumns(int width, int step, int rateHz, int channels) {
    Random random = new Random(width);
    String middle =
        IntStream.range(1, width - 2).mapToObj(c -> c + ".0\t").collect(Collectors.joining());
    Read read =
        Read.of(
            save(
                "",
                2000,
                n ->
                    step * n % 256
                        + ".0\t"
                        + middle
                        + fixed(1.7e9 + n / (1.001 * rateHz) + 0.004 * random.nextDouble(), 6)
                        + (n == 77 ? "\t3.0" : "\t0.0")));
    assertThat(read.info().rateHz()).isEqualTo(rateHz);
    assertThat(read.info().channels()).hasSize(channels);
    assertThat(read.channel(channels - 1)).containsOnly(channels);
    assertThat(read.markers()).containsExactly("77:3");
    assertThat(read.gaps()).isEmpty();
  }

  @Test
  void mindMonitorsEventLinesAreNoSamples() {
    Read read =
        Read.of(
            save(
                "TimeStamp,Alpha_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,Elements\n",
                100,
                n -> {
                  String time = "2021-03-04 05:06:07." + (100 + 4 * n);
                  return (n == 40 ? time + ",,,,,,/Marker/1\n" : "")
                      + time
                      + ",0.5,"
                      + n
                      + ",2,3,4";
                }));
    assertThat(read.info().channels()).containsExactly("RAW_TP9", "RAW_AF7", "RAW_AF8", "RAW_TP10");
    assertThat(read.channel(0)).hasSize(100).isSorted();
    assertThat(read.markers()).containsExactly("40:/Marker/1");
  }

  @Test
  void aHeaderlessRampIsQuestionedAndARestlessColumnGivesNoMarkers() {
    assertThat(Read.of(save("", 50, n -> n + ".5,1"), Read.rate(10)).warnings())
        .contains("column 1 only rises");
    assertThat(Read.of(save("Cz,stim\n", 50, n -> "1.5," + n), Read.rate(10)).markers()).isEmpty();
  }

  @Test
  void sensorsAreLeftOutAndTinyValuesAreQuestioned() {
    Read read =
        Read.of(
            save(
                "# sampling rate: 0.5 kHz\nCz,Accel X,Gyro (deg/s),EOG,subject\n",
                50,
                n -> n + "e-6,1,2,3,4"));
    assertThat(read.info().rateHz()).isEqualTo(500);
    assertThat(read.skipped()).containsExactlyInAnyOrder("Accel X", "Gyro", "EOG", "subject");
    assertThat(read.warnings()).contains("microvolts are assumed", "too little for EEG");
  }
}

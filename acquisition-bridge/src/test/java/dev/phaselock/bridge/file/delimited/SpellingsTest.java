package dev.phaselock.bridge.file.delimited;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.Read;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, as people and programs save it. */
class SpellingsTest {
  private static final String CLEAN =
      """
      time,Cz (µV),Pz (mV),marker
      0.000,1.5,-2.25,0
      0.004,1234.5,,7
      0.008,-3,0.5,0
      0.012,4e1,NaN,gö
      """;
  private static final String EUROPEAN = CLEAN.replace(',', ';').replace('.', ',');

  @TempDir Path folder;

  private Read read(String text) {
    return Read.of(Read.write(folder.resolve("a.csv"), text), Read.rate(250));
  }

  private static void assertSameAsClean(Read read) {
    assertThat(read.info().rateHz()).isEqualTo(250);
    assertThat(read.info().channels())
        .map(name -> name.toLowerCase(Locale.ROOT))
        .containsExactly("cz", "pz");
    assertThat(read.channel(0)).containsExactly(1.5, 1234.5, -3, 40);
    assertThat(read.channel(1)).containsExactly(-2250, Double.NaN, 500, Double.NaN);
    assertThat(read.markers())
        .map(text -> text.toLowerCase(Locale.ROOT))
        .containsExactly("1:7", "3:gö");
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        "\ufeff" + CLEAN,
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",0\n", "\n").replace("-3,0.5", "-3,0.5,").replace("-2.25", "-2.25,"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace("-", "\u2212"),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\""),
        CLEAN.toUpperCase(Locale.ROOT),
        CLEAN.replace("(mV)", "\uff08mV\uff09"),
        CLEAN.replace("\n0.0", "\n2024/3/14 10:20:30.0"),
        CLEAN.replace("Cz (µV),Pz (mV),marker", "Cz,Pz,marker\ns,µV,mV,"),
        "# " + CLEAN,
        "Session 2, 2024\n\n" + CLEAN,
        "Resting state,,,\n,,,\n" + CLEAN + ",,,\n\u001a",
        EUROPEAN,
        EUROPEAN.replace("1234,5", "1.234,5"),
        EUROPEAN.replace("1234,5", "1\u00a0234,5"),
        EUROPEAN.replace(';', '\t'),
        "sep=;\n" + EUROPEAN);
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void eachSpellingGivesTheSameRecording(String text) {
    assertSameAsClean(Read.of(Read.write(folder.resolve("a.csv"), text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ISO-8859-1", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE"})
  void eachEncodingGivesTheSameRecording(String encoding) {
    Read read =
        Read.of(Read.write(folder.resolve("a.csv"), EUROPEAN.getBytes(Charset.forName(encoding))));
    assertSameAsClean(read);
    assertThat(read.warnings().contains("line 1 is not UTF-8"))
        .isEqualTo(encoding.startsWith("ISO"));
  }

  static Stream<Arguments> doubts() {
    return Stream.of(
        Arguments.of("12,5\n13,25\n", "one number with a decimal comma, or two"),
        Arguments.of("a\tb\n1,234\t5\n6\t7,890\n", "decimals or thousands"),
        Arguments.of("a;b\n1,5;2,5\n1.234;3,5\n", "line 3, column 1: '1.234'"),
        Arguments.of("a,b\n1.5,2\n3.5,oops\n4.5,5\n", "line 3, column 2: 'oops'"),
        Arguments.of("a,b\n1.5,x\n3.5,4\n4.5,5\n", "neither a header nor a row"),
        Arguments.of("a,b\n1,x\n3,4\n4,5\n", "neither a header nor a row"),
        Arguments.of("a,b\n1.5,2\n3.5\n4.5,5\n", "line 3 has 1 cells"),
        Arguments.of("a,b\n1.5\n3.5,4\n4.5,5\n", "line"),
        Arguments.of("a,b\n1,5,2,5\n3,5,4,5\n", "2 names for 4 columns"),
        Arguments.of("a,b\n1.5,2\n#DIV/0!,3\n4.5,5\n", "line 3, column 1: '#DIV/0!'"),
        Arguments.of("a,b\n1.5,2.5-\n3.5,(4.5)\n", "line 2, column 2: '2.5-'"),
        Arguments.of("t,a,b\n10:20:30,x,1.5\n10:20:31,2,3\n10:20:32,4,5\n", "line 2, with 'x'"),
        Arguments.of("only words\nhere\n", "no rows of numbers"),
        Arguments.of("1 ".repeat(600_000), "line 1 has more than"),
        Arguments.of("1 ".repeat(3000), "3000 channels"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("doubts")
  void whatIsDoubtfulIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.csv", message);
  }

  @Test
  void aHeaderOrTheOptionSettlesALoneComma() {
    assertThat(read("Cz\n12,5\n13,25\n").channel(0)).containsExactly(12.5, 13.25);
    assertThat(read("Cz,Pz\n12,5\n13,25\n").channel(1)).containsExactly(5, 25);
    assertThat(read("12,5\n13\n").channel(0)).containsExactly(12.5, 13);
    Path file = Read.write(folder.resolve("a.csv"), "12,5\n13,25\n");
    assertThat(Read.of(file, Read.options(250.0, null, "Cz")).channel(0))
        .containsExactly(12.5, 13.25);
    assertThat(Read.of(file, Read.options(250.0, null, "Cz", "Pz")).channel(1))
        .containsExactly(5, 25);
  }

  @Test
  void readsColumnsPaddedWithSpaces() {
    assertThat(read("0       1.5\n  2.0   3.5\n").channel(1)).containsExactly(1.5, 3.5);
    assertThat(read("0       1,5\n2,25    3,5\n").channel(0)).containsExactly(0, 2.25);
  }

  @Test
  void aCutLastLineIsLeftOutAloud() {
    Read read = read("a,b\n1.5,2\n3.5,4\n5.");
    assertThat(read.channel(0)).containsExactly(1.5, 3.5);
    assertThat(read.warnings()).contains("last line (4)");
  }

  @Test
  void theColumnNumbersOfPandasAreNoSample() {
    assertThat(read("0,1\n1.5,2.5\n3.5,4.5\n").channel(0)).containsExactly(1.5, 3.5);
    assertThat(read(",0,1\n0,1.5,2.5\n1,3.5,4.5\n").channel(0)).containsExactly(1.5, 3.5);
  }

  @Test
  void aRowOfEmptyCellsIsQuestionedWhereItMayBeASample() {
    assertThat(read("a,b\n1.5,2\n,\n3.5,4\n").warnings()).contains("line 3 has only empty cells");
    assertThat(read("a,b\n1.5,2\n\n3.5,4\n,\n").warnings()).doesNotContain("empty cells");
  }
}

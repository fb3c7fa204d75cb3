package dev.phaselock.bridge.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.file.edf.EdfBuilder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** However a vendor's file is cut or changed, it is read whole or refused with a message. */
class DamagedVendorFilesTest {
  private static final String SPARE = "0189.,:-+e\t\n \0\24\25\377";

  enum Kind {
    EMOTIV(
        "a.csv",
        text(
            "title:a, sampling:128, labels:COUNTER INTERPOLATED O1 MARKER\n",
            n -> n + ",0,4.5," + n / 30)),
    OPENVIBE(
        "a.csv",
        text(
            "Time:4Hz,Epoch,O1,Event Id,Event Date,Event Duration\n",
            n -> n / 4.0 + ",0,1.5," + (n % 9 == 0 ? "7:8,1:2,0:1" : ",,"))),
    ENOBIO(
        "a.easy",
        text(
            "",
            n -> (n % 3 * 9000 + "\t").repeat(8) + n / 30 + "\t" + (1_600_000_000_000L + 2L * n))),
    NEUROSITY(
        "a.csv",
        text(
            "", n -> n + (", " + n % 3 + ".5").repeat(8) + ", , " + (1_600_000_000_000L + 4L * n))),
    DAISY(
        "a.csv",
        text(
            "",
            n ->
                2 * n
                    + "\t1.5".repeat(19)
                    + "\t193\t"
                    + n / 30
                    + "\t0".repeat(8)
                    + "\t"
                    + (1_600_000_000_000L + 8L * n)
                    + "\t0")),
    ROWS(
        "a.txt",
        ("Time" + cells(n -> "\t" + 4 * n) + "\nO1" + cells(n -> "\t1.5") + "\n")
            .getBytes(StandardCharsets.US_ASCII)),
    BIOSEMI(
        "a.bdf",
        new EdfBuilder(24)
            .lead("A1", "uV", 10, n -> n)
            .lead("Status", "", 10, n -> (n / 10 == 1 ? 0x890000 : 0x980000) + n / 7)
            .annotated("BDF+C", "+0||+0.5|a|", "+1||/+1|+1.500000|/+1|b|", "+2||")
            .bytes(3));

    final String name;
    final String content;

    Kind(String name, byte[] content) {
      this.name = name;
      this.content = new String(content, StandardCharsets.ISO_8859_1);
    }

    private static String cells(IntFunction<String> cell) {
      return IntStream.range(0, 40).mapToObj(cell).collect(Collectors.joining());
    }

    private static byte[] text(String head, IntFunction<String> row) {
      return (head + cells(n -> row.apply(n) + "\n")).getBytes(StandardCharsets.US_ASCII);
    }
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void damageGivesSamplesOrAMessage(Kind kind) {
    assertThat(read(kind, kind.content).info().samples()).isBetween(30L, 40L);
    Random random = new Random(14);
    for (int round = 0; round < 60; round++) {
      StringBuilder text = new StringBuilder(kind.content);
      for (int changes = 1 << random.nextInt(4); changes > 0; changes--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), "" + SPARE.charAt(random.nextInt(SPARE.length())));
      }
      text.setLength(round % 3 == 0 ? random.nextInt(text.length()) : text.length());
      try {
        Read read = read(kind, text.toString());
        assertThat((long) read.channel(0).length).isEqualTo(read.info().samples());
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining(kind.name);
      }
    }
  }

  private Read read(Kind kind, String content) {
    return Read.of(
        Read.write(folder.resolve(kind.name), content.getBytes(StandardCharsets.ISO_8859_1)));
  }
}

package dev.phaselock.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.phaselock.jobs.output.CsvWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvFileTest {
  private static final int ROWS = 3000;

  @Property(seed = "8", tries = 60)
  void aLeapLandsOnARowWhateverItsNamesHold(
      @ForAll @Chars({'a', 'é', ',', '"', '\n', '\r', '=', ' '}) @StringLength(max = 6) String tail,
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double share)
      throws IOException {
    Path file = Files.createTempFile("phaselock", ".csv");
    try {
      try (CsvWriter csv =
          new CsvWriter(Files.newOutputStream(file), List.of("subject", "n", "text"))) {
        for (int n = 0; n < ROWS; n++) {
          csv.text("=s" + tail);
          csv.integer(1000 + n);
          csv.text(tail);
          csv.endRow();
        }
      }
      try (CsvFile csv = new CsvFile(file)) {
        assertThat(csv.next() && csv.leap(share)).isTrue();
        List<Double> numbers = new ArrayList<>();
        csv.readAll(
            row -> {
              assertThat(row.text("subject") + row.text("text")).isEqualTo("=s" + tail + tail);
              numbers.add(row.number("n"));
            });
        assertThat(numbers.get(0) - 1000).isBetween(share * ROWS - 2, share * ROWS + 2);
        assertThat(numbers).hasSize((int) (1000 + ROWS - numbers.get(0)));
      }
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void readsAFileThatASpreadsheetHasSavedAgain(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.csv"), "\uFEFFa,b,c\r\n1.5,,TRUE\r\n\r\n-2E-3,x,FALSE");
    List<Object> cells = new ArrayList<>();
    try (CsvFile csv = new CsvFile(file)) {
      csv.readAll(row -> cells.addAll(List.of(row.number("a"), row.number("b"), row.number("c"))));
    }
    assertThat(cells).containsExactly(1.5, Double.NaN, 1.0, -0.002, Double.NaN, 0.0);
  }
}

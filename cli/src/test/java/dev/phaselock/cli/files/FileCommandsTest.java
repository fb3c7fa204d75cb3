package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileCommandsTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void writeRecording() throws IOException {
    file =
        Files.writeString(
            folder.resolve("a.csv"),
            """
            # sample rate: 100 Hz
            sample,Cz (mV),=1+1 (uV),EOG,marker
            0,0.0001,1,0,
            1,0.5,,0,"g\u00f6 \033[2J"
            2,1,3,0,
            3,2,4,0,
            9,3,5,0,
            """);
  }

  @Test
  void inspectPrintsTheContractsKeys() throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    JsonNode json = mapper.readTree(Cli.run("inspect", file, "--json").succeeded().out());
    JsonNode expected =
        mapper.readTree(
            """
            {"rate": 100.0, "channels": ["Cz", "=1+1"], "samples": 5, "start": null,
             "markers": [{"sample": 1, "length": 0, "text": "g\\u00f6 \\u001b[2J"}],
             "gaps": [{"sample": 4, "length": 5}], "skipped": ["marker", "EOG"]}
            """);
    expected
        .fieldNames()
        .forEachRemaining(key -> assertThat(json.get(key)).isEqualTo(expected.get(key)));
  }

  @Test
  void inspectSummarisesWithoutSteeringTheTerminal() {
    assertThat(Cli.run("inspect", file).succeeded().out())
        .contains("100 Hz", "5 samples from 4", "EOG")
        .doesNotContain("\033");
  }

  @Test
  void exportKeepsGapsAndReadsBackTheSame() throws IOException {
    Path first = folder.resolve("new/first.csv");
    Cli.run("export", file, "-o", first).succeeded();
    assertThat(first)
        .hasContent(
            "sample,Cz,'=1+1\n0,0.1,1.0\n1,500.0,\n2,1000.0,3.0\n3,2000.0,4.0\n9,3000.0,5.0\n");
    Cli.run("export", first, "--rate", 100, "-o", folder.resolve("second.csv")).succeeded();
    assertThat(folder.resolve("second.csv")).hasSameTextualContentAs(first);
  }

  @Test
  void exportKeepsWhatIsThere() throws IOException {
    Path out = Files.writeString(folder.resolve("out.csv"), "earlier");
    assertThat(Cli.run("export", file, "-o", out).err()).contains("--overwrite");
    assertThat(Cli.run("export", file, "-o", file, "--overwrite").err())
        .contains("the recording itself");
    assertThat(Cli.run("export", file, "--channels", "Oz", "-o", out, "--overwrite").status())
        .isEqualTo(1);
    assertThat(out).hasContent("earlier");
    Cli.run("export", file, "-o", out, "--overwrite").succeeded();
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a.csv", "out.csv");
    assertThat(out).content().startsWith("sample,");
  }

  @ParameterizedTest
  @CsvSource({
    "--rate,0",
    "--rate,NaN",
    "--units,ohm",
    "--zone,Mars",
    "--subject-pattern,S",
    "--subject-pattern,(",
    "--subject,''"
  })
  void aWrongOptionIsNamed(String option, String value) {
    Cli result = Cli.run("inspect", file, option, value);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(option);
  }
}

package dev.phaselock.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadFlagsTest {
  @TempDir Path folder;

  private Path pair() throws IOException {
    return Files.writeString(
        folder.resolve("pair.csv"), "# fs: 100\nA_Cz,B_Cz,trigger\n1,2,256\n1,2,263\n1,2,256\n");
  }

  @Test
  void inspectListsEachPersonWithTheMaskedMarkers() throws IOException {
    String out =
        Cli.run("inspect", pair(), "--json", "--people", "(.)_(.*)", "--trigger-mask", "0xFF")
            .succeeded()
            .out();
    JsonNode people = new ObjectMapper().readTree(out);
    assertThat(people.findValuesAsText("subject")).containsExactly("A", "B");
    assertThat(people.findValuesAsText("text")).containsExactly("7", "7");
  }

  @ParameterizedTest
  @CsvSource({
    "--trigger-mask,0,such as 255",
    "--trigger-mask,ff,such as 255",
    "--people,(.)_.*,two groups",
    "--people,(,not a regular expression",
    "--align,236,did you mean '263'"
  })
  void aWrongValueComesWithItsRemedy(String flag, String value, String remedy) throws IOException {
    assertThat(Cli.run("inspect", pair(), flag, value).err()).contains(flag, remedy);
  }
}

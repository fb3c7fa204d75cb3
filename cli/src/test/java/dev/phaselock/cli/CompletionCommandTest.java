package dev.phaselock.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompletionCommandTest {
  @Test
  void bashCompletesCommandsFlagsAndChoices(@TempDir Path folder) throws Exception {
    assumeTrue(Programs.works("bash", "-c", "type compgen"), "needs bash");
    Path script =
        Files.writeString(folder.resolve("script"), Cli.run("completion").succeeded().out());
    String complete =
        """
        source "$0"; COMP_WORDS=(phaselock "$@"); COMP_CWORD=$#; COMP_LINE="phaselock $*"
        _complete_phaselock 2>/dev/null; echo "${COMPREPLY[@]}"
        """;
    assertThat(Programs.output("bash", "-c", complete, script, "dash")).contains("dashboard");
    assertThat(Programs.output("bash", "-c", complete, script, "run", "--no-r"))
        .contains("--no-report");
    assertThat(Programs.output("bash", "-c", complete, script, "run", "--format", ""))
        .containsIgnoringCase("avro");
  }
}

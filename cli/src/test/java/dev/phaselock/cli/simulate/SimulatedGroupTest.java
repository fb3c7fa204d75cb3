package dev.phaselock.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.phaselock.cli.Cli;
import dev.phaselock.cli.Rows;
import dev.phaselock.testing.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatedGroupTest {
  @Test
  void theExampleFindsTheCouplingThatWasSimulated(@TempDir Path folder) throws IOException {
    Path config = Checkout.file("deploy/examples/synchrony.yaml");
    Path files = folder.resolve("files");
    Cli.run("simulate", "-c", config, "-o", files, "--seconds", 40).succeeded();
    Cli.run("run", "-c", config, "-o", folder.resolve("out"), files).succeeded();
    List<Rows.Row> rows = Rows.of(folder.resolve("out/groups/dyad/inter-plv.csv"));
    JsonNode truth = new ObjectMapper().readTree(files.resolve("truth.json").toFile());
    assertThat(truth.get("inter_plv")).hasSize(3);
    for (JsonNode pair : truth.get("inter_plv")) {
      assertThat(rows)
          .filteredOn(
              row -> row.settled() && row.text("channel_a").equals(pair.get("channel_a").asText()))
          .isNotEmpty()
          .allSatisfy(
              row -> {
                double offDeg =
                    row.number("phase_diff_deg") - pair.get("phase_diff_deg").asDouble();
                assertThat(row.number("plv")).isCloseTo(pair.get("plv").asDouble(), within(0.03));
                assertThat(Math.IEEEremainder(offDeg, 360)).isCloseTo(0, within(5.0));
              });
    }
  }
}

package dev.phaselock.jobs.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What made a folder of results, as {@code phaselock.json} in it states.
 *
 * @param configuration the exact text, or empty if the results were collected from Kafka
 */
public record Manifest(int format, String version, String configuration) {
  private static final String NAME = "phaselock.json";

  public static Optional<Manifest> read(Path folder) throws IOException {
    if (!Files.isRegularFile(folder.resolve(NAME))) {
      return Optional.empty();
    }
    JsonNode json = new ObjectMapper().readTree(folder.resolve(NAME).toFile());
    return Optional.of(
        new Manifest(
            json.path("format").asInt(),
            json.path("version").asText(),
            json.path("configuration").asText()));
  }

  public void write(Path folder) throws IOException {
    JsonNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("format", format)
            .put("version", version)
            .put("configuration", configuration);
    Files.writeString(folder.resolve(NAME), json.toPrettyString() + "\n");
  }
}

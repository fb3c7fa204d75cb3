package dev.phaselock.jobs.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.bridge.internal.AtomicFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * What made a folder of results, as {@code phaselock.json} in it states.
 *
 * @param configuration the exact text, or empty if it is not known
 * @param options those of the latest run that change its results, or empty
 */
public record Manifest(int format, String version, String configuration, String options) {
  /** The key that is true in a folder that {@code collect} wrote. */
  public static final String COLLECTED = "collected";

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
            json.path("configuration").asText(),
            json.path("options").asText()));
  }

  /** False for a folder of release 0.1.0, and for one whose manifest cannot be read. */
  public static boolean isCollected(Path folder) {
    try {
      return new ObjectMapper().readTree(folder.resolve(NAME).toFile()).path(COLLECTED).asBoolean();
    } catch (IOException unreadable) {
      return false;
    }
  }

  public void write(Path folder) throws IOException {
    write(folder, Map.of());
  }

  /** The same with further keys, whose values are texts, numbers, lists and maps. */
  public void write(Path folder, Map<String, ?> details) throws IOException {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("format", format)
            .put("version", version)
            .put("configuration", configuration);
    if (!options.isEmpty()) {
      json.put("options", options);
    }
    details.forEach((key, value) -> json.set(key, new ObjectMapper().valueToTree(value)));
    AtomicFile.write(
        folder.resolve(NAME), file -> Files.writeString(file, json.toPrettyString() + "\n"));
  }
}

package dev.phaselock.jobs.ssvep;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.dsp.ssvep.Parameters;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A model as JSON: what it is valid for comes first, and then its matrices, a row to a line. */
public final class ModelFile {
  private static final String FORMAT = "phaselock-ssvep-model";

  /** Version 2 adds the parameters for probabilities, free phase and rest. */
  private static final int VERSION = 2;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);

  private ModelFile() {}

  public static void write(Model model, Writer out) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeStringField("format", FORMAT);
      json.writeNumberField("version", VERSION);
      json.writeStringField("subject", model.subject());
      json.writeNumberField("rate_hz", model.rateHz());
      json.writePOJOField("channels", model.channels());
      json.writePOJOField("settings", model.settings());
      json.writePOJOField("calibration", model.calibration());
      json.writeObjectFieldStart("parameters");
      for (Map.Entry<String, float[][]> matrix : model.parameters().matrices().entrySet()) {
        json.writeArrayFieldStart(matrix.getKey());
        for (float[] row : matrix.getValue()) {
          json.writeRawValue("\n      " + Arrays.toString(row));
        }
        json.writeEndArray();
      }
      json.writeEndObject();
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  /**
   * Empty if the text is JSON of another kind. Throws {@link SettingsException} if it is damaged.
   */
  static Optional<Model> read(String name, String text) {
    try {
      JsonNode root = JSON.readTree(text);
      if (root.isMissingNode()) {
        throw damaged(name, "it is empty");
      }
      return FORMAT.equals(root.path("format").asText())
          ? Optional.of(model(name, (ObjectNode) root))
          : Optional.empty();
    } catch (JsonProcessingException e) {
      throw damaged(
          name,
          "it is not valid JSON"
              + (e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr()));
    }
  }

  static SettingsException damaged(String name, String reason) {
    return new SettingsException(
        name + ": this model is damaged: " + reason + "; run calibrate again");
  }

  private static Model model(String name, ObjectNode root) {
    int version = root.path("version").asInt();
    if (version < 1 || version > VERSION) {
      throw new SettingsException(
          "%s: this model has version %s, and this Phaselock reads up to version %d; upgrade it, or run calibrate again"
              .formatted(name, root.path("version").asText("none"), VERSION));
    }
    List<String> channels = field(name, root, "channels", new TypeReference<>() {});
    Map<String, float[][]> matrices = field(name, root, "parameters", new TypeReference<>() {});
    Stream<float[]> rows =
        matrices.values().stream().filter(Objects::nonNull).flatMap(Arrays::stream);
    if (channels.contains(null) || rows.anyMatch(row -> row == null || !isFinite(row))) {
      throw damaged(name, "a value is missing or not finite");
    }
    return new Model(
        field(name, root, "subject", new TypeReference<String>() {}),
        field(name, root, "rate_hz", new TypeReference<Double>() {}),
        channels,
        field(name, root, "settings", new TypeReference<Map<String, String>>() {}),
        Map.of(),
        new Parameters(matrices));
  }

  private static <T> T field(String name, ObjectNode root, String key, TypeReference<T> type) {
    if (!root.hasNonNull(key)) {
      throw damaged(name, "'" + key + "' is missing");
    }
    try {
      return JSON.convertValue(root.get(key), type);
    } catch (IllegalArgumentException e) {
      throw damaged(name, "'" + key + "' holds the wrong kind of value");
    }
  }

  private static boolean isFinite(float[] row) {
    for (float value : row) {
      if (!Float.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}

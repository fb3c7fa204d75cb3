package dev.phaselock.jobs.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.phaselock.bridge.SettingsException;
import dev.phaselock.bridge.text.Yaml;
import dev.phaselock.jobs.config.Config;
import dev.phaselock.jobs.config.internal.ModelOwners;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/**
 * What wrote the state. It is saved beside the state, whose bytes mean nothing under other
 * settings, and whose offsets mean nothing in another topic.
 *
 * @param models a digest of each subject's model
 * @param tagged whether each stage's state tells which settings wrote it, which that of release
 *     0.1.0 does not
 */
record Provenance(
    Yaml yaml, Map<String, String> models, InputWatch.Identity input, boolean tagged) {
  private static final int FORMAT = 1;
  private static final String RESET =
      "drop the state with --reset-state, which cuts the recordings in progress";

  static Provenance of(Config config, InputWatch.Identity input) {
    Map<String, String> models = new TreeMap<>();
    for (String text : config.modelFiles().values()) {
      JsonNode model = ModelOwners.parse(text);
      if (model.hasNonNull("subject")) {
        byte[] plain = model.toString().getBytes(StandardCharsets.UTF_8);
        models.put(model.path("subject").asText(), UUID.nameUUIDFromBytes(plain).toString());
      }
    }
    return new Provenance(config.yaml(), models, input, true);
  }

  static Provenance read(String saved) {
    JsonNode json = ModelOwners.parse(saved);
    if (json.path("format").asInt() != FORMAT) {
      throw new SettingsException(
          "the saved state has format %s, and this Phaselock reads format %d; upgrade it, or %s"
              .formatted(json.path("format").asText("none"), FORMAT, RESET));
    }
    Map<String, String> models = new TreeMap<>();
    json.path("models").properties().forEach(e -> models.put(e.getKey(), e.getValue().asText()));
    return new Provenance(
        new Yaml("the saved configuration", json.path("configuration").asText()),
        models,
        new InputWatch.Identity(json.path("topic").asText(), json.path("topic_id").asText()),
        json.path("tagged").asBoolean());
  }

  String write() {
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("format", FORMAT)
        .put("configuration", yaml.text())
        .put("topic", input.topic())
        .put("topic_id", input.id())
        .put("tagged", tagged);
    models.forEach(json.putObject("models")::put);
    return json.toString();
  }

  /**
   * Throws {@link SettingsException} unless what {@code saved} wrote restores correctly under this.
   *
   * @param running the subjects who have a recording in progress
   */
  void requireFits(Provenance saved, Set<String> running) {
    requireSameInput(saved);
    List<String> changes = ConfigDiff.between(saved.yaml, yaml);
    if (!changes.isEmpty()) {
      throw new SettingsException(
          "%s no longer fits the saved state: %s. Change it back, go on with --reconfigure, or %s"
              .formatted(yaml.name(), String.join("; ", changes), RESET));
    }
    requireSameModels(saved, running);
  }

  void requireSameInput(Provenance saved) {
    if (!input.topic().equals(saved.input.topic())) {
      throw new SettingsException(
          "--topic-prefix has changed: the saved state belongs to %s, not %s; change it back, or use another --state"
              .formatted(saved.input.topic(), input.topic()));
    }
    if (!input.id().equals(saved.input.id())) {
      throw new SettingsException(
          "the saved state belongs to another %s than this one, on another broker or since deleted; check --kafka, or %s"
              .formatted(input.topic(), RESET));
    }
  }

  void requireSameModels(Provenance saved, Set<String> running) {
    for (String subject : running) {
      if (!Objects.equals(models.get(subject), saved.models.get(subject))) {
        throw new SettingsException(
            "--model has changed for subject %s, who has a recording in progress; change it back until that has ended, %sor %s"
                .formatted(subject, saved.tagged ? "go on with --reconfigure, " : "", RESET));
      }
    }
  }
}

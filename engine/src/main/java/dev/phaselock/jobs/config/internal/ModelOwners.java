package dev.phaselock.jobs.config.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;

/** Tells whose a model file is, without loading it. */
public final class ModelOwners {
  private ModelOwners() {}

  /** The file's JSON. Text that is not JSON has no fields. */
  public static JsonNode parse(String text) {
    ObjectMapper json = new ObjectMapper();
    try {
      return json.readTree(text);
    } catch (JsonProcessingException e) {
      return json.missingNode();
    }
  }

  /** Empty for a pooled model, and for a file that is no model. */
  public static String subject(String text) {
    return parse(text).path("subject").asText("");
  }
}

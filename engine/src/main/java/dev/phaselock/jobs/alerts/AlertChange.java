package dev.phaselock.jobs.alerts;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.phaselock.jobs.stage.EventKind;
import dev.phaselock.schemas.avro.Event;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What an {@code alert} event says. Its detail reads {@code started "NAME": REASON} or {@code ended
 * "NAME": REASON}, where the name is a JSON string, so that any name is one line of plain text.
 */
public record AlertChange(String name, boolean started, String reason) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern DETAIL =
      Pattern.compile("(?s)(started|ended) (\"(?:[^\"\\\\]|\\\\.){1,1000}+\"): (.*)");

  /** Empty for any other event. */
  public static Optional<AlertChange> of(Event event) {
    Matcher parts = DETAIL.matcher(event.getDetail());
    if (!event.getKind().equals(EventKind.ALERT.label()) || !parts.matches()) {
      return Optional.empty();
    }
    try {
      String name = JSON.readTree(parts.group(2)).asText();
      return Optional.of(new AlertChange(name, parts.group(1).equals("started"), parts.group(3)));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  /** The event's detail. */
  public String detail() {
    return (started ? "started " : "ended ") + quoted(name) + ": " + reason;
  }

  static String quoted(String name) {
    return TextNode.valueOf(name).toString();
  }
}

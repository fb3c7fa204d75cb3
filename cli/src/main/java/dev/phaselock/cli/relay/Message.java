package dev.phaselock.cli.relay;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * A record as receivers get it.
 *
 * @param id the same for every repeat of the record
 * @param json one line, without its end
 * @param deadlineUs the wall time after which it must not be sent
 */
record Message(String id, String subject, String json, long deadlineUs) {
  static Message of(String type, List<?> identity, SpecificRecord record, long deadlineUs) {
    ArrayNode key = JsonNodeFactory.instance.arrayNode().add(type);
    identity.forEach(key::addPOJO);
    String id = UUID.nameUUIDFromBytes(key.toString().getBytes(StandardCharsets.UTF_8)).toString();
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", type).put("id", id);
    for (Schema.Field field : record.getSchema().getFields()) {
      Object value = record.get(field.pos());
      if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
        json.putNull(field.name());
      } else {
        json.putPOJO(field.name(), value);
      }
    }
    // Every result starts with its subject.
    return new Message(id, String.valueOf(record.get(0)), json.toString(), deadlineUs);
  }

  boolean isLate() {
    return ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()) >= deadlineUs;
  }
}

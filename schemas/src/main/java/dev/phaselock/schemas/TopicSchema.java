package dev.phaselock.schemas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A topic's name without its prefix, and the schema of its records.
 *
 * <p>A schema grows only at its end. A field that a later release appended has a default, and names
 * that release in its property {@code since}. Records of each earlier form are still read.
 */
public final class TopicSchema<R extends SpecificRecord> {
  static final String SINCE = "since";

  private final String label;
  private final Supplier<R> constructor;
  private final Schema schema;
  private final long fingerprint;

  /** The number of fields in each form that the schema has had, by its fingerprint. */
  private final Map<Long, Integer> forms = new HashMap<>();

  /** Takes a name such as {@code inter-plv}, and the generated class's empty constructor. */
  public TopicSchema(String label, Supplier<R> constructor) {
    this.label = label;
    this.constructor = constructor;
    schema = constructor.get().getSchema();
    fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    List<Schema.Field> earlier = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      if (startsRelease(schema, field)) {
        List<Schema.Field> copies =
            earlier.stream().map(each -> new Schema.Field(each, each.schema())).toList();
        Schema form =
            Schema.createRecord(schema.getName(), null, schema.getNamespace(), false, copies);
        forms.put(SchemaNormalization.parsingFingerprint64(form), field.pos());
      }
      earlier.add(field);
    }
    forms.put(fingerprint, earlier.size());
  }

  /** Whether the records of some earlier release ended before this field. */
  static boolean startsRelease(Schema schema, Schema.Field field) {
    String since = field.getProp(SINCE);
    return since != null && !since.equals(schema.getFields().get(field.pos() - 1).getProp(SINCE));
  }

  public String label() {
    return label;
  }

  public Schema schema() {
    return schema;
  }

  public R newRecord() {
    return constructor.get();
  }

  /** The name in Kafka, such as {@code eeg.inter-plv}. */
  public String kafkaName(String prefix) {
    return prefix + "." + label;
  }

  /** How many fields the records of a writer's schema have, if it is a form of this one. */
  public OptionalInt fieldsOf(Schema writer) {
    Integer fields = forms.get(SchemaNormalization.parsingFingerprint64(writer));
    return fields == null ? OptionalInt.empty() : OptionalInt.of(fields);
  }

  /** The header's value: eight bytes, little-endian as in Avro's single-object encoding. */
  public byte[] fingerprintHeader() {
    return bytes(fingerprint);
  }

  /**
   * Refuses a record that was written with an unknown schema. Command-line clients cannot send
   * binary headers, so the eight bytes may also be spelled as 16 hexadecimal digits.
   */
  public void checkFingerprint(byte @Nullable [] header) throws MalformedRecordException {
    if (header == null) {
      return;
    }
    for (long form : forms.keySet()) {
      if (Arrays.equals(header, bytes(form))
          || HexFormat.of()
              .formatHex(bytes(form))
              .equalsIgnoreCase(new String(header, StandardCharsets.ISO_8859_1))) {
        return;
      }
    }
    throw new MalformedRecordException(
        "written with an unknown schema: avro.fingerprint is %s, where %s.avsc has %s"
            .formatted(
                HexFormat.of().formatHex(header, 0, Math.min(header.length, 32)),
                schema.getName(),
                HexFormat.of().formatHex(fingerprintHeader())));
  }

  private static byte[] bytes(long fingerprint) {
    return ByteBuffer.allocate(Long.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(fingerprint)
        .array();
  }

  @Override
  public String toString() {
    return label;
  }
}

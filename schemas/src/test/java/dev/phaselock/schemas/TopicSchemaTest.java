package dev.phaselock.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class TopicSchemaTest {
  private static final String FIRST =
      "{'type': 'record', 'name': 'Grown', 'fields': [{'name': 'n', 'type': 'long'}%s]}";
  private static final String ADDED =
      ", {'name': 'p', 'type': 'float', 'default': 'NaN', 'since': '0.2.0'}, {'name': 'label', 'type': 'string', 'default': '', 'since': '0.2.0'}";

  private static Schema schema(String added) {
    return new Schema.Parser().parse(FIRST.formatted(added).replace('\'', '"'));
  }

  private static final class Grown extends GenericData.Record implements SpecificRecord {
    Grown() {
      super(schema(ADDED));
    }
  }

  private final TopicSchema<Grown> topic = new TopicSchema<>("grown", Grown::new);

  @Test
  void anEarlierRecordGetsTheDefaults() throws MalformedRecordException {
    // In Avro's zigzag encoding, 14 is 7 and 4 is 2.
    assertThat(new RecordCodec().decode(new byte[] {14}, new Grown()))
        .hasToString("{\"n\": 7, \"p\": \"NaN\", \"label\": \"\"}");
    assertThat(
            new RecordCodec()
                .decodeBlock(
                    topic, topic.fieldsOf(schema("")).orElseThrow(), 2, new byte[] {14, 4}))
        .map(record -> record.get(0))
        .containsExactly(7L, 2L);
  }

  @Test
  void aRecordThatEndsAmidTheFieldsOfOneReleaseIsRefused() {
    assertThatThrownBy(() -> new RecordCodec().decode(new byte[] {14, 0, 0, 0, 0}, new Grown()))
        .isInstanceOf(MalformedRecordException.class);
  }

  @Test
  void onlyTheFingerprintsOfReleasedFormsAreKnown() throws MalformedRecordException {
    topic.checkFingerprint(header(schema("")));
    topic.checkFingerprint(header(schema(ADDED)));
    assertThatThrownBy(
            () -> topic.checkFingerprint(header(schema(", {'name': 'p', 'type': 'float'}"))))
        .hasMessageContaining("unknown schema");
  }

  private static byte[] header(Schema schema) {
    return ByteBuffer.allocate(8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(SchemaNormalization.parsingFingerprint64(schema))
        .array();
  }
}

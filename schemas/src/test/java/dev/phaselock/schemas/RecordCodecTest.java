package dev.phaselock.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RecordCodecTest {
  @ParameterizedTest
  @EnumSource(names = "SAMPLES", mode = EnumSource.Mode.EXCLUDE)
  void agreesWithAvroByteForByte(Topic topic) throws Exception {
    RecordCodec codec = new RecordCodec();
    for (Object record : new RandomData(topic.schema(), 20, 1L)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      new GenericDatumWriter<>(topic.schema())
          .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
      byte[] bytes = out.toByteArray();
      assertThat(codec.encode(codec.decode(topic, bytes))).isEqualTo(bytes);
      assertThatThrownBy(() -> codec.decode(topic, Arrays.copyOf(bytes, bytes.length - 1)))
          .isInstanceOf(MalformedRecordException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyFieldIsDocumented(Topic topic) {
    assertThat(topic.schema().getFields()).extracting(Schema.Field::doc).doesNotContainNull();
  }

  @ParameterizedTest
  @EnumSource
  void theHeaderIsAvrosRabinFingerprint(Topic topic) throws Exception {
    byte[] rabin = SchemaNormalization.parsingFingerprint("CRC-64-AVRO", topic.schema());
    assertThat(topic.fingerprintHeader()).isEqualTo(rabin);
    byte[] spelled = HexFormat.of().formatHex(rabin).getBytes(StandardCharsets.US_ASCII);
    assertThatCode(() -> topic.checkFingerprint(spelled)).doesNotThrowAnyException();
    assertThatThrownBy(() -> topic.checkFingerprint(new byte[8]))
        .hasMessageContaining("unknown schema");
  }
}

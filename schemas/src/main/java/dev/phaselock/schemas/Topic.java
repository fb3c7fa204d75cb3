package dev.phaselock.schemas;

import dev.phaselock.schemas.avro.AnalyticSpan;
import dev.phaselock.schemas.avro.CombSpan;
import dev.phaselock.schemas.avro.DeadLetter;
import dev.phaselock.schemas.avro.Decision;
import dev.phaselock.schemas.avro.Event;
import dev.phaselock.schemas.avro.InterPlvWindow;
import dev.phaselock.schemas.avro.InterTrialCoherence;
import dev.phaselock.schemas.avro.PhaseWindow;
import dev.phaselock.schemas.avro.PlvWindow;
import dev.phaselock.schemas.avro.SampleBlock;
import dev.phaselock.schemas.avro.TrialResponse;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The topics, each with its schema. A result file has the name of its topic. */
public enum Topic {
  SAMPLES(SampleBlock::new),
  PHASE(PhaseWindow::new),
  COMB(CombSpan::new),
  ANALYTIC(AnalyticSpan::new),
  PLV(PlvWindow::new),
  INTER_PLV(InterPlvWindow::new),
  ITPC(InterTrialCoherence::new),
  RESPONSES(TrialResponse::new),
  DECISIONS(Decision::new),
  EVENTS(Event::new),
  DEAD_LETTER(DeadLetter::new);

  public static final String DEFAULT_PREFIX = "eeg";

  /** The Kafka header that holds the writer schema's 64-bit Rabin fingerprint. */
  public static final String FINGERPRINT_HEADER = "avro.fingerprint";

  /** The topics that the job computes, which is all but the samples and the dead letters. */
  public static final List<Topic> RESULTS =
      Arrays.stream(values()).filter(topic -> topic != SAMPLES && topic != DEAD_LETTER).toList();

  @SuppressWarnings("ImmutableEnumChecker") // A parsed schema is never changed.
  private final Schema schema;

  private final long fingerprint;

  @SuppressWarnings("ImmutableEnumChecker") // A constructor has no state.
  private final Supplier<SpecificRecord> constructor;

  Topic(Supplier<SpecificRecord> constructor) {
    this.constructor = constructor;
    this.schema = constructor.get().getSchema();
    this.fingerprint = SchemaNormalization.parsingFingerprint64(schema);
  }

  /** The topic on which records of this class travel. */
  @SuppressWarnings("ReferenceEquality") // Comparing schemas by value walks all their fields.
  public static Topic of(SpecificRecord record) {
    for (Topic topic : values()) {
      if (topic.schema == record.getSchema()) {
        return topic;
      }
    }
    throw new IllegalArgumentException("no topic holds " + record.getSchema().getName());
  }

  SpecificRecord newRecord() {
    return constructor.get();
  }

  public Schema schema() {
    return schema;
  }

  /** The name without a prefix, such as {@code inter-plv}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The name in Kafka, such as {@code eeg.inter-plv}. */
  public String kafkaName(String prefix) {
    return prefix + "." + label();
  }

  /** The header's value: eight bytes, little-endian as in Avro's single-object encoding. */
  public byte[] fingerprintHeader() {
    return ByteBuffer.allocate(Long.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(fingerprint)
        .array();
  }

  /**
   * Refuses a record that was written with an unknown schema. Command-line clients cannot send
   * binary headers, so the eight bytes may also be spelled as 16 hexadecimal digits.
   */
  public void checkFingerprint(byte @Nullable [] header) throws MalformedRecordException {
    if (header == null || Arrays.equals(header, fingerprintHeader())) {
      return;
    }
    String expected = HexFormat.of().formatHex(fingerprintHeader());
    if (!expected.equalsIgnoreCase(new String(header, StandardCharsets.ISO_8859_1))) {
      throw new MalformedRecordException(
          "written with an unknown schema: %s is %s, where %s.avsc has %s"
              .formatted(
                  FINGERPRINT_HEADER,
                  HexFormat.of().formatHex(header, 0, Math.min(header.length, 32)),
                  schema.getName(),
                  expected));
    }
  }
}

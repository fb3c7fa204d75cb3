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
import dev.phaselock.schemas.avro.QualityWindow;
import dev.phaselock.schemas.avro.SampleBlock;
import dev.phaselock.schemas.avro.TrialResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The topics that a program can meet without asking for a later section. A result file has the name
 * of its topic. Every other feature states its {@link TopicSchema} in its registration.
 */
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
  DEAD_LETTER(DeadLetter::new),
  QUALITY(QualityWindow::new);

  public static final String DEFAULT_PREFIX = "eeg";

  /** The Kafka header that holds the writer schema's 64-bit Rabin fingerprint. */
  public static final String FINGERPRINT_HEADER = "avro.fingerprint";

  /** The topics that the job computes, which is all but the samples and the dead letters. */
  public static final List<Topic> RESULTS =
      Arrays.stream(values()).filter(topic -> topic != SAMPLES && topic != DEAD_LETTER).toList();

  @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
  private final TopicSchema<?> definition;

  Topic(Supplier<SpecificRecord> constructor) {
    definition = new TopicSchema<>(name().toLowerCase(Locale.ROOT).replace('_', '-'), constructor);
  }

  /** The topic on which records of this class travel. */
  @SuppressWarnings("ReferenceEquality") // Comparing schemas by value walks all their fields.
  public static Topic of(SpecificRecord record) {
    for (Topic topic : values()) {
      if (topic.schema() == record.getSchema()) {
        return topic;
      }
    }
    throw new IllegalArgumentException("no topic holds " + record.getSchema().getName());
  }

  /** This topic in the form that every other topic has too. */
  public TopicSchema<?> definition() {
    return definition;
  }

  public Schema schema() {
    return definition.schema();
  }

  /** The name without a prefix, such as {@code inter-plv}. */
  public String label() {
    return definition.label();
  }

  /** The name in Kafka, such as {@code eeg.inter-plv}. */
  public String kafkaName(String prefix) {
    return definition.kafkaName(prefix);
  }

  /** The header's value: eight bytes, little-endian as in Avro's single-object encoding. */
  public byte[] fingerprintHeader() {
    return definition.fingerprintHeader();
  }

  /** Refuses a record that was written with an unknown schema. */
  public void checkFingerprint(byte @Nullable [] header) throws MalformedRecordException {
    definition.checkFingerprint(header);
  }
}

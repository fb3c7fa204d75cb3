package dev.phaselock.cli.record;

import dev.phaselock.bridge.publish.KafkaSettings;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.Topic;
import dev.phaselock.schemas.TopicSchema;
import dev.phaselock.schemas.avro.JobConfiguration;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Copies records from the topics into the archive. Each commit holds the offsets with the bytes, so
 * every record is archived once. After a failure, a new one goes on from the last commit.
 */
final class Copier implements AutoCloseable {
  private static final String POSITIONS = "positions";
  private static final long COMMIT_NS = TimeUnit.SECONDS.toNanos(1);
  private static final long COMMIT_BYTES = 16 << 20;

  private final Journal journal;
  private final Duration roll;
  private final RecordLog log;
  private final LongConsumer committed;
  private final String samplesTopic;
  private final Map<String, TopicSchema<?>> topics = new HashMap<>();
  private final Positions positions;
  private final TopicReader reader;
  private final BlockCodec blocks = new BlockCodec();
  private final RecordCodec results = new RecordCodec();
  private Archive archive;
  private byte[] savedPositions;
  private long committedNs = System.nanoTime();
  private long pendingRecords;

  /** Tells {@code committed} the number of records in each commit. */
  Copier(KafkaSettings kafka, Journal journal, Duration roll, RecordLog log, LongConsumer committed)
      throws IOException {
    this.journal = journal;
    this.roll = roll;
    this.log = log;
    this.committed = committed;
    samplesTopic = kafka.name(Topic.SAMPLES);
    topics.put(samplesTopic, Topic.SAMPLES.definition());
    topics.put(
        ArchivedResults.CONFIGURATIONS.kafkaName(kafka.topicPrefix()),
        ArchivedResults.CONFIGURATIONS);
    ResultTypes.all()
        .forEach(type -> topics.put(type.topic().kafkaName(kafka.topicPrefix()), type.topic()));
    positions = journal.state(POSITIONS).map(Positions::restore).orElseGet(Positions::new);
    savedPositions = positions.save();
    archive = new Archive(journal, roll, log);
    reader = new TopicReader(kafka, topics.keySet(), positions, log);
  }

  TopicReader reader() {
    return reader;
  }

  /** Copies what comes within a moment. */
  void copy() throws IOException, InterruptedException {
    reader.poll(this::take);
    if (System.nanoTime() - committedNs >= COMMIT_NS) {
      commit();
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record) throws IOException {
    TopicSchema<?> topic = Objects.requireNonNull(topics.get(record.topic()));
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    try {
      topic.checkFingerprint(ResultTopics.fingerprint(record));
      if (record.topic().equals(samplesTopic)) {
        archive.add(blocks.decode(value), record.timestamp());
      } else {
        SpecificRecord result = results.decode(value, topic.newRecord());
        // An earlier release wrote fewer fields than the file's schema has.
        archive.add(topic, results.encode(result), ResultTopics.configuration(record));
        if (result instanceof JobConfiguration configuration) {
          archive.addText(configuration);
        }
      }
      pendingRecords++;
    } catch (MalformedRecordException e) {
      log.tellRarely(
          record.topic(),
          "warning: records that cannot be read are not archived, such as that at %s, partition %d, offset %d: %s"
              .formatted(record.topic(), record.partition(), record.offset(), e.getMessage()));
    }
    if (journal.pendingBytes() >= COMMIT_BYTES) {
      commit();
    }
  }

  void commit() throws IOException {
    archive.flush();
    byte[] present = positions.save();
    boolean moved = !Arrays.equals(present, savedPositions);
    if (moved) {
      journal.putState(POSITIONS, present);
      savedPositions = present;
    }
    log.commitWith(journal);
    if (moved) {
      reader.publishPositions();
    }
    committed.accept(pendingRecords);
    pendingRecords = 0;
    committedNs = System.nanoTime();
    List<String> damaged = journal.takeDamaged();
    if (!damaged.isEmpty()) {
      log.tell(
          "warning: %s%s was removed or cut while it was being written, and lacks the latest records; new files are started"
              .formatted(
                  damaged.get(0),
                  damaged.size() == 1 ? "" : ", like " + (damaged.size() - 1) + " more,"));
      archive = new Archive(journal, roll, log);
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}

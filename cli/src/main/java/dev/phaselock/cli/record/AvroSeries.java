package dev.phaselock.cli.record;

import dev.phaselock.bridge.archive.internal.BlockListWriter;
import dev.phaselock.jobs.kafka.ConfigurationTopic;
import dev.phaselock.schemas.TopicSchema;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;

/** The records of one topic, in numbered Avro files. */
final class AvroSeries {
  static final String FORMAT_KEY = "phaselock.archive";

  private static final long MAX_BYTES = 1L << 30;

  private record Open(Journal.Appender file, DataFileWriter<Object> writer, long startNs) {}

  private final Journal journal;
  private final String folder;
  private final TopicSchema<?> topic;
  private final Duration roll;

  /** By configuration. After a change, some partitions still bring the earlier one's results. */
  private final Map<String, Open> open = new HashMap<>();

  AvroSeries(Journal journal, String folder, TopicSchema<?> topic, Duration roll) {
    this.journal = journal;
    this.folder = folder;
    this.topic = topic;
    this.roll = roll;
  }

  /**
   * Takes a record in the encoding of the topic's present schema.
   *
   * @param configuration the id of the one that made it, or empty
   */
  void add(byte[] record, String configuration) throws IOException {
    Open file = open.get(configuration);
    if (file == null) {
      file = start(configuration);
      open.put(configuration, file);
    }
    file.writer().appendEncoded(ByteBuffer.wrap(record));
  }

  void flush() throws IOException {
    for (Open each : open.values()) {
      each.writer().flush();
    }
    open.values()
        .removeIf(
            each ->
                each.file().size() >= MAX_BYTES
                    || System.nanoTime() - each.startNs() >= roll.toNanos());
  }

  /** The count is saved, so that no name comes again after earlier files were moved away. */
  private Open start(String configuration) throws IOException {
    String state = "series/" + topic.label();
    int number = journal.state(state).map(saved -> ByteBuffer.wrap(saved).getInt()).orElse(0);
    String path;
    do {
      path = String.format(Locale.ROOT, "%s/%s-%06d.avro", folder, topic.label(), ++number);
    } while (journal.exists(path));
    journal.putState(state, ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
    Journal.Appender file = journal.append(path);
    DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>(topic.schema()));
    writer.setMeta(FORMAT_KEY, BlockListWriter.VERSION);
    writer.setMeta(ConfigurationTopic.HEADER, configuration).create(topic.schema(), file);
    return new Open(file, writer, System.nanoTime());
  }
}

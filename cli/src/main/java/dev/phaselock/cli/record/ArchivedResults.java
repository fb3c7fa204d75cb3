package dev.phaselock.cli.record;

import dev.phaselock.bridge.InputException;
import dev.phaselock.bridge.archive.internal.BlockListWriter;
import dev.phaselock.jobs.kafka.ConfigurationTopic;
import dev.phaselock.jobs.kafka.ResultTopics;
import dev.phaselock.jobs.output.ResultType;
import dev.phaselock.jobs.output.ResultTypes;
import dev.phaselock.schemas.MalformedRecordException;
import dev.phaselock.schemas.RecordCodec;
import dev.phaselock.schemas.TopicSchema;
import dev.phaselock.schemas.avro.JobConfiguration;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.specific.SpecificRecord;

/** Reads the results of an archive, as they were in the topics. */
public final class ArchivedResults {
  static final TopicSchema<JobConfiguration> CONFIGURATIONS =
      new TopicSchema<>("configurations", JobConfiguration::new);

  private final Path folder;
  private final RecordCodec codec = new RecordCodec();

  public ArchivedResults(Path archive) {
    folder = archive.resolve(Archive.RESULTS);
    if (!Files.isDirectory(folder)) {
      throw new InputException(
          "%s: there is no %s in it; name a folder that 'phaselock record' filled while the job ran"
              .formatted(archive, Archive.RESULTS));
    }
  }

  public void readAll(ResultTopics.Reader reader) {
    for (ResultType<?> type : ResultTypes.all()) {
      read(type.topic(), (record, made) -> reader.record(record, codec.encode(record), made));
    }
  }

  /** By their ids. */
  public Map<String, JobConfiguration> configurations() {
    Map<String, JobConfiguration> all = new HashMap<>();
    read(
        CONFIGURATIONS,
        (record, unused) ->
            all.put(((JobConfiguration) record).getId(), (JobConfiguration) record));
    return all;
  }

  private void read(TopicSchema<?> topic, BiConsumer<SpecificRecord, String> taker) {
    for (Path file : files(folder.resolve(topic.label()))) {
      try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file));
          DataFileStream<Object> in = new DataFileStream<>(bytes, new GenericDatumReader<>())) {
        int fields = topic.fieldsOf(in.getSchema()).orElse(0);
        String format = Integer.toString(BlockListWriter.VERSION);
        if (fields == 0 || !format.equals(in.getMetaString(AvroSeries.FORMAT_KEY))) {
          throw new InputException(
              file + ": another program or a newer Phaselock wrote it; move it away, or upgrade");
        }
        String made = Objects.requireNonNullElse(in.getMetaString(ConfigurationTopic.HEADER), "");
        while (in.hasNext()) {
          int count = (int) in.getBlockCount();
          ByteBuffer block = in.nextBlock();
          byte[] records = new byte[block.remaining()];
          block.get(records);
          codec
              .decodeBlock(topic, fields, count, records)
              .forEach(each -> taker.accept(each, made));
        }
      } catch (IOException | AvroRuntimeException | MalformedRecordException e) {
        throw new InputException(
            "%s: it cannot be read (%s); try again if it is being written, or restore it from a copy"
                .formatted(file, e.getMessage()),
            e);
      }
    }
  }

  private static List<Path> files(Path series) {
    try (Stream<Path> all = Files.isDirectory(series) ? Files.list(series) : Stream.empty()) {
      return all.filter(file -> String.valueOf(file.getFileName()).matches("[^.].*\\.avro"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new InputException(
          series + ": it cannot be read (" + e + "); check the permissions", e);
    }
  }
}

package dev.phaselock.jobs.output;

import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;

/** The formats of result files. */
public enum Format {
  CSV {
    @Override
    void write(Topic topic, SortedSpool records, Path file) throws IOException {
      try (RowMerger<CsvWriter> rows =
          new RowMerger<>(
              topic,
              columns ->
                  new CsvWriter(
                      Files.newOutputStream(file),
                      columns.stream().map(Table.Column::name).toList()))) {
        records.drain(rows);
      }
    }
  },

  AVRO {
    @Override
    void write(Topic topic, SortedSpool records, Path file) throws IOException {
      try (OutputStream out = Files.newOutputStream(file);
          DataFileWriter<Object> container =
              new DataFileWriter<>(new GenericDatumWriter<>(topic.schema()))) {
        container.setMeta("phaselock.format", VERSION).setFlushOnEveryBlock(false);
        // Avro's own marker is random, and would make two runs' files differ.
        container.create(
            topic.schema(), out, "phaselock.sync.1".getBytes(StandardCharsets.US_ASCII));
        records.drain(entry -> container.appendEncoded(ByteBuffer.wrap(entry.value())));
      }
    }
  },

  PARQUET {
    @Override
    void write(Topic topic, SortedSpool records, Path file) throws IOException {
      try (RowMerger<ParquetWriter> rows =
          new RowMerger<>(
              topic, columns -> new ParquetWriter(Files.newOutputStream(file), columns))) {
        records.drain(rows);
      }
    }
  };

  /** The version of the folder's layout and of its files' columns. */
  public static final int VERSION = 1;

  /** Such as {@code phase.csv}. */
  public String fileName(Topic topic) {
    return topic.label() + "." + name().toLowerCase(Locale.ROOT);
  }

  abstract void write(Topic topic, SortedSpool records, Path file) throws IOException;
}

package dev.phaselock.jobs.output;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/**
 * Writes rows as compressed Parquet, with an empty number as null. It uses the library's writers of
 * columns and of files, which need no Hadoop when they run.
 */
final class ParquetWriter implements Cells, Closeable {
  /** A few megabytes, which a reader can sample. */
  private static final int GROUP_ROWS = 1 << 17;

  private final Path path;
  private final ParquetFileWriter file;
  private final MessageType schema;
  private final ParquetProperties properties;
  private final Map<String, Binary> texts = new HashMap<>();

  private final ColumnWriter[] writers;
  private ColumnChunkPageWriteStore pages;
  private ColumnWriteStore store;
  private int column;
  private int rows;

  ParquetWriter(Path path, List<Table.Column> columns) throws IOException {
    this.path = path;
    schema = new MessageType("phaselock", columns.stream().map(ParquetWriter::field).toList());
    ParquetProperties.Builder settings =
        ParquetProperties.builder()
            .withPageRowCountLimit(GROUP_ROWS)
            .withStatisticsEnabled(false)
            .withSizeStatisticsEnabled(false);
    columns.stream()
        .filter(each -> each.type() == Table.Type.VALUE)
        .forEach(measured -> settings.withDictionaryEncoding(measured.name(), false));
    properties = settings.build();
    writers = new ColumnWriter[columns.size()];
    file =
        new ParquetFileWriter(
            new LocalOutputFile(path),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            0,
            0,
            null,
            properties);
    file.start();
    startGroup();
  }

  private static org.apache.parquet.schema.Type field(Table.Column column) {
    return switch (column.type()) {
      case TEXT ->
          Types.required(PrimitiveTypeName.BINARY)
              .as(LogicalTypeAnnotation.stringType())
              .named(column.name());
      case INTEGER -> Types.required(PrimitiveTypeName.INT64).named(column.name());
      case REAL -> Types.optional(PrimitiveTypeName.DOUBLE).named(column.name());
      case VALUE -> Types.optional(PrimitiveTypeName.FLOAT).named(column.name());
      case FLAG -> Types.required(PrimitiveTypeName.BOOLEAN).named(column.name());
    };
  }

  private void startGroup() {
    pages =
        new ColumnChunkPageWriteStore(
            new ZstdPages(),
            schema,
            HeapByteBufferAllocator.getInstance(),
            properties.getColumnIndexTruncateLength(),
            false);
    store = properties.newColumnWriteStore(schema, pages);
    List<ColumnDescriptor> columns = schema.getColumns();
    Arrays.setAll(writers, i -> store.getColumnWriter(columns.get(i)));
    texts.clear();
    rows = 0;
  }

  @Override
  public void text(String text) {
    writers[column++].write(texts.computeIfAbsent(text, Binary::fromString), 0, 0);
  }

  @Override
  public void integer(long value) {
    writers[column++].write(value, 0, 0);
  }

  @Override
  public void real(double value) {
    if (Double.isNaN(value)) {
      writers[column++].writeNull(0, 0);
    } else {
      writers[column++].write(value, 0, 1);
    }
  }

  @Override
  public void value(float value) {
    if (Float.isNaN(value)) {
      writers[column++].writeNull(0, 0);
    } else {
      writers[column++].write(value, 0, 1);
    }
  }

  @Override
  public void flag(boolean value) {
    writers[column++].write(value, 0, 0);
  }

  @Override
  public void endRow() {
    column = 0;
    store.endRecord();
    if (++rows == GROUP_ROWS) {
      try {
        endGroup();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      startGroup();
    }
  }

  private void endGroup() throws IOException {
    if (rows > 0) {
      file.startBlock(rows);
      store.flush();
      pages.flushToFileWriter(file);
      file.endBlock();
    }
    store.close();
    pages.close();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      endGroup();
      file.end(Map.of("phaselock.format", Integer.toString(Format.VERSION)));
    }
    sortEncodings();
  }

  /**
   * The library lists a column's encodings in the order of a hash set, which would make two runs'
   * files differ.
   */
  private void sortEncodings() throws IOException {
    try (RandomAccessFile written = new RandomAccessFile(path.toFile(), "rw")) {
      long end = written.length() - 2 * Integer.BYTES;
      written.seek(end);
      byte[] bytes = new byte[Integer.reverseBytes(written.readInt())];
      written.seek(end - bytes.length);
      written.readFully(bytes);
      FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(bytes));
      footer
          .getRow_groups()
          .forEach(
              group ->
                  group
                      .getColumns()
                      .forEach(chunk -> chunk.getMeta_data().getEncodings().sort(null)));
      ByteArrayOutputStream sorted = new ByteArrayOutputStream(bytes.length);
      Util.writeFileMetaData(footer, sorted);
      written.seek(end - bytes.length);
      written.write(sorted.toByteArray());
    }
  }
}

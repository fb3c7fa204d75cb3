package dev.phaselock.jobs.output;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;

/**
 * Writes rows as uncompressed Parquet, with an empty number as null. The library encodes the pages
 * and {@link ParquetLayout} frames them, since the library's own file writer needs Hadoop.
 */
final class ParquetWriter implements Cells, Closeable {
  /** A few megabytes, which a reader can sample. */
  private static final int GROUP_ROWS = 1 << 17;

  private final ParquetLayout file;
  private final MessageType schema;
  private final ParquetProperties properties;
  private final Map<String, Binary> texts = new HashMap<>();
  private final List<ParquetChunk> chunks = new ArrayList<>();
  private final ColumnWriter[] writers;
  private ColumnWriteStore store;
  private int column;
  private int rows;

  ParquetWriter(OutputStream out, List<Table.Column> columns) throws IOException {
    file = new ParquetLayout(new BufferedOutputStream(out, 1 << 16), columns);
    schema = file.schema();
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
    store = startGroup();
  }

  private ColumnWriteStore startGroup() {
    List<ColumnDescriptor> columns = schema.getColumns();
    chunks.clear();
    columns.forEach(unused -> chunks.add(new ParquetChunk()));
    ColumnWriteStore started =
        properties.newColumnWriteStore(schema, each -> chunks.get(columns.indexOf(each)));
    Arrays.setAll(writers, i -> started.getColumnWriter(columns.get(i)));
    texts.clear();
    rows = 0;
    return started;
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
      store = startGroup();
    }
  }

  private void endGroup() throws IOException {
    if (rows > 0) {
      store.flush();
      file.addGroup(chunks, rows);
    }
    store.close();
  }

  @Override
  public void close() throws IOException {
    try (file) {
      endGroup();
    }
  }
}

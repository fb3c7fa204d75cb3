package dev.phaselock.jobs.output;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;

/** The frame of a Parquet file: its magic, its row groups, and the footer that lists them. */
final class ParquetLayout implements Closeable {
  private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
  private static final String ROOT = "phaselock";

  private final OutputStream out;
  private final List<SchemaElement> columns;
  private final List<RowGroup> groups = new ArrayList<>();
  private long position = MAGIC.length;

  ParquetLayout(OutputStream out, List<Table.Column> columns) throws IOException {
    this.out = out;
    this.columns = columns.stream().map(ParquetLayout::element).toList();
    out.write(MAGIC);
  }

  private static SchemaElement element(Table.Column column) {
    SchemaElement element =
        new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.REQUIRED);
    return switch (column.type()) {
      case TEXT ->
          element
              .setType(Type.BYTE_ARRAY)
              .setConverted_type(ConvertedType.UTF8)
              .setLogicalType(LogicalType.STRING(new StringType()));
      case INTEGER -> element.setType(Type.INT64);
      case REAL -> element.setType(Type.DOUBLE).setRepetition_type(FieldRepetitionType.OPTIONAL);
      case VALUE -> element.setType(Type.FLOAT).setRepetition_type(FieldRepetitionType.OPTIONAL);
      case FLAG -> element.setType(Type.BOOLEAN);
    };
  }

  /** The columns as the library's encoders want them. */
  MessageType schema() {
    List<org.apache.parquet.schema.Type> fields = new ArrayList<>();
    for (SchemaElement column : columns) {
      fields.add(
          new PrimitiveType(
              org.apache.parquet.schema.Type.Repetition.valueOf(column.getRepetition_type().name()),
              column.getType() == Type.BYTE_ARRAY
                  ? PrimitiveType.PrimitiveTypeName.BINARY
                  : PrimitiveType.PrimitiveTypeName.valueOf(column.getType().name()),
              column.getName()));
    }
    return new MessageType(ROOT, fields);
  }

  void addGroup(List<ParquetChunk> chunks, int rows) throws IOException {
    long start = position;
    List<ColumnChunk> written = new ArrayList<>();
    for (int i = 0; i < chunks.size(); i++) {
      written.add(write(chunks.get(i), columns.get(i), rows));
    }
    groups.add(new RowGroup(written, position - start, rows));
  }

  private ColumnChunk write(ParquetChunk chunk, SchemaElement column, int rows) throws IOException {
    long bytes = (long) chunk.dictionary.size() + chunk.data.size();
    ColumnMetaData about =
        new ColumnMetaData(
            column.getType(),
            List.copyOf(chunk.encodings),
            List.of(column.getName()),
            CompressionCodec.UNCOMPRESSED,
            rows,
            bytes,
            bytes,
            position + chunk.dictionary.size());
    if (chunk.dictionary.size() > 0) {
      about.setDictionary_page_offset(position);
    }
    chunk.dictionary.writeTo(out);
    chunk.data.writeTo(out);
    position += bytes;
    return new ColumnChunk(0).setMeta_data(about);
  }

  @Override
  public void close() throws IOException {
    List<SchemaElement> tree = new ArrayList<>(columns);
    tree.add(0, new SchemaElement(ROOT).setNum_children(columns.size()));
    long rows = groups.stream().mapToLong(RowGroup::getNum_rows).sum();
    KeyValue version = new KeyValue("phaselock.format").setValue(Integer.toString(Format.VERSION));
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    try (out) {
      Util.writeFileMetaData(
          new FileMetaData(1, tree, rows, groups).setKey_value_metadata(List.of(version)), footer);
      footer.writeTo(out);
      BytesUtils.writeIntLittleEndian(out, footer.size());
      out.write(MAGIC);
    }
  }
}

package dev.phaselock.cli.report;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** One column of one row group, which is read forward only. The library decodes its pages. */
final class ParquetColumn {
  private static final int MAX_PAGE_BYTES = 1 << 28;

  private final Type type;
  private final int definedLevel;
  private final ColumnReader reader;
  private long row;

  private static final class Pages implements PageReader {
    private final Deque<DataPage> data = new ArrayDeque<>();
    private final long values;
    private @Nullable DictionaryPage dictionary;

    Pages(long values, byte[] bytes, boolean compressed) throws IOException {
      this.values = values;
      ByteArrayInputStream in = new ByteArrayInputStream(bytes);
      while (in.available() > 0) {
        PageHeader header = Util.readPageHeader(in);
        int size = header.getUncompressed_page_size();
        byte[] stored = in.readNBytes(header.getCompressed_page_size());
        if (size < 0 || size > MAX_PAGE_BYTES) {
          throw new IOException("it is damaged");
        }
        BytesInput page = BytesInput.from(compressed ? Zstd.decompress(stored, size) : stored);
        if (header.isSetDictionary_page_header()) {
          DictionaryPageHeader about = header.getDictionary_page_header();
          dictionary =
              new DictionaryPage(page, about.getNum_values(), encoding(about.getEncoding()));
        } else if (header.isSetData_page_header()) {
          DataPageHeader about = header.getData_page_header();
          Encoding encoding = encoding(about.getEncoding());
          data.add(
              new DataPageV1(
                  page, about.getNum_values(), size, null, Encoding.RLE, Encoding.RLE, encoding));
        } else {
          throw new IOException("another program has rewritten it");
        }
      }
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
      return Encoding.valueOf(stored.name());
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
      return dictionary;
    }

    @Override
    public long getTotalValueCount() {
      return values;
    }

    @Override
    public @Nullable DataPage readPage() {
      return data.poll();
    }
  }

  ParquetColumn(SchemaElement element, ColumnMetaData about, byte[] pages) throws IOException {
    boolean compressed = about.getCodec() == CompressionCodec.ZSTD;
    if (!compressed && about.getCodec() != CompressionCodec.UNCOMPRESSED) {
      throw new IOException("another program has compressed it");
    }
    type = element.getType();
    definedLevel = element.getRepetition_type() == FieldRepetitionType.OPTIONAL ? 1 : 0;
    PrimitiveTypeName primitive =
        type == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(type.name());
    ColumnDescriptor column =
        new ColumnDescriptor(
            new String[] {element.getName()},
            Types.optional(primitive).named(element.getName()),
            0,
            definedLevel);
    reader =
        new ColumnReaderImpl(
            column,
            new Pages(about.getNum_values(), pages, compressed),
            new PrimitiveConverter() {},
            null);
  }

  String textAt(long wanted) {
    return advanceTo(wanted) ? reader.getBinary().toStringUsingUTF8() : "";
  }

  double numberAt(long wanted) {
    if (!advanceTo(wanted)) {
      return Double.NaN;
    }
    return switch (type) {
      case FLOAT -> reader.getFloat();
      case INT64 -> (double) reader.getLong();
      case BOOLEAN -> reader.getBoolean() ? 1 : 0;
      default -> reader.getDouble();
    };
  }

  /** Says whether that row has a value. */
  private boolean advanceTo(long wanted) {
    for (; row < wanted; row++) {
      if (reader.getCurrentDefinitionLevel() == definedLevel) {
        reader.skip();
      }
      reader.consume();
    }
    return reader.getCurrentDefinitionLevel() == definedLevel;
  }
}

package dev.phaselock.jobs.output;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.SizeStatistics;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.statistics.geospatial.GeospatialStatistics;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;

/** The pages of one column in one row group, each behind its header. */
final class ParquetChunk implements PageWriter {
  final ByteArrayOutputStream dictionary = new ByteArrayOutputStream();
  final ByteArrayOutputStream data = new ByteArrayOutputStream();
  final Set<org.apache.parquet.format.Encoding> encodings =
      EnumSet.noneOf(org.apache.parquet.format.Encoding.class);

  @Override
  public void writeDictionaryPage(DictionaryPage page) throws IOException {
    PageHeader header = header(PageType.DICTIONARY_PAGE, page.getBytes());
    header.setDictionary_page_header(
        new DictionaryPageHeader(page.getDictionarySize(), used(page.getEncoding())));
    Util.writePageHeader(header, dictionary);
    page.getBytes().writeAllTo(dictionary);
  }

  @Override
  @SuppressWarnings("deprecation") // The interface still demands this form.
  public void writePage(
      BytesInput bytes,
      int values,
      Statistics<?> statistics,
      Encoding repetition,
      Encoding definition,
      Encoding encoding)
      throws IOException {
    // A required column has no levels. The library names a retired encoding for them.
    PageHeader header = header(PageType.DATA_PAGE, bytes);
    header.setData_page_header(
        new DataPageHeader(values, used(encoding), used(Encoding.RLE), used(Encoding.RLE)));
    Util.writePageHeader(header, data);
    bytes.writeAllTo(data);
  }

  @Override
  public void writePage(
      BytesInput bytes,
      int values,
      int rows,
      Statistics<?> statistics,
      Encoding repetition,
      Encoding definition,
      Encoding encoding)
      throws IOException {
    writePage(bytes, values, statistics, repetition, definition, encoding);
  }

  @Override
  public void writePage(
      BytesInput bytes,
      int values,
      int rows,
      Statistics<?> statistics,
      SizeStatistics sizes,
      GeospatialStatistics places,
      Encoding repetition,
      Encoding definition,
      Encoding encoding)
      throws IOException {
    writePage(bytes, values, statistics, repetition, definition, encoding);
  }

  @Override
  public void writePageV2(
      int rows,
      int nulls,
      int values,
      BytesInput repetition,
      BytesInput definition,
      Encoding encoding,
      BytesInput bytes,
      Statistics<?> statistics) {
    throw new UnsupportedOperationException("only pages of version 1 are asked for");
  }

  @Override
  public long getMemSize() {
    return data.size();
  }

  @Override
  public long allocatedSize() {
    return data.size();
  }

  @Override
  public String memUsageString(String prefix) {
    return prefix + " " + data.size() + " bytes";
  }

  private static PageHeader header(PageType type, BytesInput bytes) {
    return new PageHeader(type, (int) bytes.size(), (int) bytes.size());
  }

  private org.apache.parquet.format.Encoding used(Encoding encoding) {
    var stored = org.apache.parquet.format.Encoding.valueOf(encoding.name());
    encodings.add(stored);
    return stored;
  }
}

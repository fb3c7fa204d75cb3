package dev.phaselock.jobs.output;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Compresses Parquet's pages. The library's own codecs need Hadoop. */
final class ZstdPages implements CompressionCodecFactory.BytesInputCompressor {
  /** Measured values are mostly noise, so a higher level gains next to nothing. */
  private static final int LEVEL = 1;

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream((int) page.size());
    page.writeAllTo(plain);
    return BytesInput.from(Zstd.compress(plain.toByteArray(), LEVEL));
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.ZSTD;
  }

  @Override
  public void release() {}
}

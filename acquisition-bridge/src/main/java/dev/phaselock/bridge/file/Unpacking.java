package dev.phaselock.bridge.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

/** Unpacks compressed data, and stops where it swells as no recording does. */
public final class Unpacking extends InputStream {
  /** Up to this size, any ratio is allowed. It takes well under a second to unpack. */
  private static final long FREE_BYTES = 256L << 20;

  /** EEG shrinks by a factor of 1 to 5, and a run of zeros by 1000. */
  private static final int MAX_RATIO = 200;

  private static final int BUFFER_BYTES = 1 << 16;

  private final Counted packed;
  private final InputStream in;
  private long unpackedBytes;

  private Unpacking(Counted packed, InputStream in) {
    this.packed = packed;
    this.in = in;
  }

  static InputStream gzip(InputStream raw) throws IOException {
    Counted packed = new Counted(raw);
    return new Unpacking(packed, new GZIPInputStream(packed, BUFFER_BYTES));
  }

  /** A zlib stream, as MATLAB and HDF5 hold. What follows its end is ignored. */
  public static InputStream zlib(InputStream raw) {
    Counted packed = new Counted(raw);
    return new Unpacking(packed, new InflaterInputStream(packed));
  }

  /** Refuses sizes past the limit. A format that states both can ask before it unpacks. */
  public static void check(long packedBytes, long unpackedBytes) throws IOException {
    if (unpackedBytes > FREE_BYTES && unpackedBytes / MAX_RATIO > packedBytes) {
      throw new IOException(
          "it unpacks to more than %d MiB and %d times its size, which is the limit; if it is a recording, save it without compression"
              .formatted(FREE_BYTES >> 20, MAX_RATIO));
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = in.read(into, offset, length);
    unpackedBytes += Math.max(0, count);
    check(packed.bytes, unpackedBytes);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static final class Counted extends FilterInputStream {
    private long bytes;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      bytes += Math.max(0, count);
      return count;
    }

    /** Unless bytes are available, the JDK passes over the further members that bgzip writes. */
    @Override
    public int available() {
      return 1;
    }
  }
}

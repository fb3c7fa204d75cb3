package dev.phaselock.bridge.file;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;

/** An open file, read at any position. One that ends in .gz is seen unpacked. */
public final class Bytes implements Closeable {
  private static final int COPY_BYTES = 1 << 16;

  /** Writes what a temporary file is to hold. */
  public interface Filler {
    void fill(FileChannel file) throws IOException;
  }

  private final FileChannel channel;
  private final long size;
  private final List<Bytes> temporaries = new ArrayList<>();

  Bytes(Path path) throws IOException {
    this(isGzipped(path) ? unpacked(path) : FileChannel.open(path));
  }

  private Bytes(FileChannel channel) throws IOException {
    this.channel = channel;
    size = channel.size();
  }

  /** The same bytes as a stream, for a look at the start of a file that may be gzipped. */
  public static InputStream openStream(Path path) throws IOException {
    boolean gzipped = isGzipped(path);
    InputStream raw = Files.newInputStream(path);
    try {
      return gzipped ? Unpacking.gzip(raw) : raw;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** Browsers unpack some downloads and keep the name, so the name alone does not tell. */
  private static boolean isGzipped(Path path) throws IOException {
    if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      return (in.read() | in.read() << 8) == GZIPInputStream.GZIP_MAGIC;
    }
  }

  private static FileChannel unpacked(Path path) throws IOException {
    try (InputStream in = openStream(path)) {
      return filled(copyOf(in));
    }
  }

  /** Copies a stream to its end, where a compressed one checks its sum. */
  public static Filler copyOf(InputStream in) {
    return file -> {
      byte[] bytes = new byte[COPY_BYTES];
      long position = 0;
      for (int count; (count = in.readNBytes(bytes, 0, bytes.length)) > 0; position += count) {
        write(file, ByteBuffer.wrap(bytes, 0, count), position);
      }
    };
  }

  /** Writes to a temporary file, with an error that says where the room is lacking. */
  public static void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    try {
      for (long at = position; bytes.hasRemaining(); ) {
        at += file.write(bytes, at);
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  /** A temporary file for a compressed part of this one. It is gone when this one closes. */
  public Bytes temporary(Filler filler) throws IOException {
    Bytes temporary = new Bytes(filled(filler));
    temporaries.add(temporary);
    return temporary;
  }

  /** On Unix the file loses its name as it opens, so nobody else sees it and no crash leaves it. */
  private static FileChannel filled(Filler filler) throws IOException {
    FileChannel file;
    try {
      file =
          FileChannel.open(
              Files.createTempFile("phaselock", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw noRoom(e);
    }
    try {
      filler.fill(file);
      return file;
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private static IOException noRoom(IOException cause) {
    return new IOException(
        "unpacking it into %s failed (%s); make room there, or save it without compression"
            .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
        cause);
  }

  /** For a library that needs one. It must not close it. */
  public FileChannel channel() {
    return channel;
  }

  /** The size when it was opened. */
  public long size() {
    return size;
  }

  /** A little-endian buffer of these bytes. Nothing is allocated unless the file holds them. */
  public ByteBuffer read(long position, int length) throws IOException {
    if (position < 0 || length < 0 || length > size - position) {
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public void read(long position, byte[] into, int offset, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position() - offset) < 0) {
        throw new EOFException();
      }
    }
  }

  /** An unbuffered stream from this position to the end. It needs no closing. */
  public InputStream stream(long from) {
    return new Stream(from);
  }

  @Override
  public void close() throws IOException {
    channel.close();
    for (Bytes temporary : temporaries) {
      temporary.close();
    }
  }

  private final class Stream extends InputStream {
    private long position;

    Stream(long position) {
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      return position < size ? Bytes.this.read(position++, 1).get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (position >= size) {
        return -1;
      }
      int count = (int) Math.min(length, size - position);
      Bytes.this.read(position, into, offset, count);
      position += count;
      return count;
    }

    @Override
    public long skip(long count) {
      long skipped = Math.max(0, Math.min(count, size - position));
      position += skipped;
      return skipped;
    }
  }
}

package dev.phaselock.bridge.file;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** An open file, read at any position. */
public final class Bytes implements Closeable {
  private final FileChannel channel;
  private final long size;

  Bytes(Path path) throws IOException {
    channel = FileChannel.open(path);
    size = channel.size();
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

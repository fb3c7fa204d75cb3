package dev.phaselock.bridge.file.xdf;

import dev.phaselock.bridge.file.Input;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Walks the chunks of a plain or gzipped file, as far as they are whole. */
final class Chunks {
  static final int FILE_HEADER = 1;
  static final int STREAM_HEADER = 2;
  static final int SAMPLES = 3;
  static final int CLOCK_OFFSET = 4;

  private static final int MAX_CHUNK_BYTES = 64 << 20;

  /** The content follows the stream's id, in the chunks that have one. */
  record Chunk(int tag, int stream, ByteBuffer content, long position) {}

  private final Input input;
  private final InputStream in;
  private long position = 4;

  Chunks(Input input) throws IOException {
    this.input = input;
    InputStream raw = input.bytes().stream(0);
    boolean gzipped = input.bytes().read(0, 2).getChar() == GZIPInputStream.GZIP_MAGIC;
    in = new BufferedInputStream(gzipped ? new GZIPInputStream(raw, 1 << 16) : raw, 1 << 16);
    if (!new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("XDF:")) {
      throw input.error(
          "it does not start as an XDF file does; check its format and its extension");
    }
  }

  /** The next chunk, passing over the samples of streams that are not wanted. Null at the end. */
  @Nullable Chunk next(IntPredicate wantsSamples) throws IOException {
    try {
      for (int width = in.read(); width >= 0; width = in.read()) {
        long length = width == 1 || width == 4 || width == 8 ? number(width) : -1;
        if (length < 2 || length > MAX_CHUNK_BYTES) {
          throw new EOFException();
        }
        int tag = (int) number(2);
        boolean hasStream = tag >= STREAM_HEADER && tag <= CLOCK_OFFSET && length >= 6;
        int stream = hasStream ? (int) number(4) : 0;
        int rest = (int) length - (hasStream ? 6 : 2);
        boolean wanted =
            tag == FILE_HEADER || (hasStream && (tag != SAMPLES || wantsSamples.test(stream)));
        Chunk chunk = wanted ? new Chunk(tag, stream, read(rest), position) : null;
        in.skipNBytes(wanted ? 0 : rest);
        position += 1 + width + length;
        if (chunk != null) {
          return chunk;
        }
      }
    } catch (EOFException e) {
      input.warn(
          "the file is cut short or damaged at byte " + position + "; it is read up to there");
    }
    return null;
  }

  private long number(int bytes) throws IOException {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      long part = in.read();
      if (part < 0) {
        throw new EOFException();
      }
      value |= part << (8 * i);
    }
    return value;
  }

  /** The array grows only as bytes arrive, so a false length costs nothing. */
  private ByteBuffer read(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

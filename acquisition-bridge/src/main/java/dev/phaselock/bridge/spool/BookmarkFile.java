package dev.phaselock.bridge.spool;

import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.BlockCodec;
import dev.phaselock.schemas.MalformedRecordException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One device's bookmark on disk: the time of saving, then an empty block at the next sample. */
final class BookmarkFile {
  static final String SUFFIX = ".bookmark";

  private final Path path;
  private final BlockCodec codec = new BlockCodec();
  private @Nullable RandomAccessFile file;

  BookmarkFile(Path folder, String device) {
    path = folder.resolve(UUID.nameUUIDFromBytes(device.getBytes(StandardCharsets.UTF_8)) + SUFFIX);
  }

  /** Null if there is none, or if a power cut has spoiled it. */
  @Nullable Bookmark read() throws IOException {
    byte[] bytes =
        Files.exists(path) ? SpoolFraming.read(open(), SpoolFraming.SIGNATURE_BYTES) : null;
    if (bytes == null) {
      return null;
    }
    try {
      Block next = codec.decode(Arrays.copyOfRange(bytes, Long.BYTES, bytes.length));
      return new Bookmark(
          next.header(), next.firstSample(), next.timeUs(), ByteBuffer.wrap(bytes).getLong());
    } catch (MalformedRecordException e) {
      throw new IOException(path + " is no bookmark: " + e.getMessage(), e);
    }
  }

  void write(Bookmark mark) throws IOException {
    byte[] next = codec.encode(mark.emptyBlock(List.of(), false));
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES + next.length);
    SpoolFraming.replace(open(), bytes.putLong(mark.savedUs()).put(next).array());
  }

  void delete() throws IOException {
    if (file != null) {
      file.close();
      file = null;
    }
    Files.deleteIfExists(path);
  }

  private RandomAccessFile open() throws IOException {
    if (file == null) {
      file = SpoolFraming.open(path);
    }
    return file;
  }
}

package dev.phaselock.bridge.spool;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Limits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The form of every file in a spool: a signature that ends in the version, then frames of a length,
 * a CRC-32C and the bytes. The files are {@link RandomAccessFile}s, which an interrupt leaves open.
 */
final class SpoolFraming {
  static final int SIGNATURE_BYTES = 8;
  static final int OVERHEAD_BYTES = 2 * Integer.BYTES;

  private static final byte[] SIGNATURE = "PLSPOOL1".getBytes(StandardCharsets.US_ASCII);
  private static final int MAX_BYTES = 2 * Limits.MAX_BLOCK_BYTES;

  private SpoolFraming() {}

  /** Opens a file at its first frame, and signs it if it is new. */
  static RandomAccessFile open(Path path) throws IOException {
    RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
    byte[] found = new byte[SIGNATURE_BYTES];
    int version = SIGNATURE_BYTES - 1;
    try {
      if (file.read(found) < SIGNATURE_BYTES) {
        file.seek(0);
        file.write(SIGNATURE);
      } else if (Arrays.equals(found, 0, version, SIGNATURE, 0, version)
          && found[version] != SIGNATURE[version]) {
        throw new InputException(
            path + ": another version of Phaselock wrote this; deliver it with that version");
      }
      return file;
    } catch (IOException | InputException e) {
      file.close();
      throw e;
    }
  }

  static void write(RandomAccessFile file, byte[] bytes) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(OVERHEAD_BYTES + bytes.length);
    file.write(frame.putInt(bytes.length).putInt(checksum(bytes)).put(bytes).array());
  }

  /** The frame at a place, or null if it is cut or damaged. */
  static byte @Nullable [] read(RandomAccessFile file, long at) throws IOException {
    long room = file.length() - at - OVERHEAD_BYTES;
    if (room < 0) {
      return null;
    }
    ByteBuffer head = ByteBuffer.allocate(OVERHEAD_BYTES);
    file.seek(at);
    file.readFully(head.array());
    int length = head.getInt();
    if (length < 1 || length > Math.min(room, MAX_BYTES)) {
      return null;
    }
    byte[] bytes = new byte[length];
    file.readFully(bytes);
    return checksum(bytes) == head.getInt() ? bytes : null;
  }

  /** For a file of one frame. */
  static void replace(RandomAccessFile file, byte[] bytes) throws IOException {
    file.seek(SIGNATURE_BYTES);
    write(file, bytes);
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}

package dev.phaselock.bridge.spool;

import dev.phaselock.bridge.InputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The queue of encoded blocks that Kafka has not yet confirmed. Thread-safe. */
public final class Spool implements AutoCloseable {
  public static final long LEAST_BYTES = 64 << 10;

  private static final String DELIVERED = "delivered";
  private static final long LARGEST_SEGMENT_BYTES = 16 << 20;

  /** A block, or null in place of bytes that were damaged, and the offset after it. */
  record Entry(byte @Nullable [] block, long end) {}

  private final Path folder;
  private final long maxBytes;
  private final Consumer<String> report;
  private final RandomAccessFile deliveredFile;
  private final Segments segments;
  private final boolean leftOver;
  private long delivered;
  private boolean closed;

  private Spool(Path folder, long maxBytes, Consumer<String> report, RandomAccessFile deliveredFile)
      throws IOException {
    this.folder = folder;
    this.maxBytes = maxBytes;
    this.report = report;
    this.deliveredFile = deliveredFile;
    byte[] saved = SpoolFraming.read(deliveredFile, SpoolFraming.SIGNATURE_BYTES);
    delivered = saved == null ? 0 : ByteBuffer.wrap(saved).getLong();
    segments = new Segments(folder, Math.min(LARGEST_SEGMENT_BYTES, maxBytes / 8), delivered);
    segments.deleteBefore(delivered);
    delivered = Math.max(delivered, segments.start());
    leftOver = !isEmpty() || hasBookmarks();
  }

  /** Takes over a folder, with whatever an earlier bridge left there. */
  public static Spool open(Path folder, long maxBytes, Consumer<String> report) {
    try {
      Files.createDirectories(folder);
      RandomAccessFile file = SpoolFraming.open(folder.resolve(DELIVERED));
      try {
        lock(folder, file);
        return new Spool(folder, maxBytes, report, file);
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw new InputException(
          folder + ": the spool cannot be opened (" + e + "); choose another folder with --spool",
          e);
    }
  }

  /** Locks a byte far beyond the content, since Windows also bars reading what is locked. */
  private static void lock(Path folder, RandomAccessFile file) throws IOException {
    InputException taken =
        new InputException(
            folder
                + ": another bridge is using this spool; stop it, or give this one its own --subject and --spool");
    try {
      if (file.getChannel().tryLock(Integer.MAX_VALUE, 1, false) == null) {
        throw taken;
      }
    } catch (OverlappingFileLockException e) {
      throw taken;
    }
  }

  public Path folder() {
    return folder;
  }

  /** Whether an earlier bridge left blocks or an open recording here. */
  public boolean hasLeftovers() {
    return leftOver;
  }

  /** One device's way in. {@code device} must be the same after a restart. */
  public Lane lane(String device, Consumer<String> report) {
    return new Lane(this, new BookmarkFile(folder, device), report);
  }

  /** The bytes that Kafka has not confirmed. */
  public synchronized long backlogBytes() {
    return segments.end() - delivered;
  }

  /** Whether Kafka has every block. A file that was cut after its signature holds none. */
  public synchronized boolean isEmpty() {
    return backlogBytes() <= SpoolFraming.SIGNATURE_BYTES;
  }

  public long maxBytes() {
    return maxBytes;
  }

  /** Adds a block unless the files would then exceed {@code limitBytes}. */
  synchronized boolean offer(byte[] block, long limitBytes) throws IOException {
    long addedBytes =
        SpoolFraming.SIGNATURE_BYTES + SpoolFraming.OVERHEAD_BYTES + (long) block.length;
    if (closed || segments.end() - segments.start() + addedBytes > limitBytes) {
      return false;
    }
    segments.append(block);
    notifyAll();
    return true;
  }

  /** The entry at an offset, or null if none comes in time. */
  @SuppressWarnings("WaitNotInLoop") // The caller asks again.
  synchronized @Nullable Entry read(long offset, long waitMs)
      throws IOException, InterruptedException {
    if (offset >= segments.end()) {
      wait(waitMs);
    }
    Segments.Frame frame = closed ? null : segments.read(offset);
    if (frame != null && frame.bytes() == null) {
      report.accept(
          "%s: %d bytes are torn or damaged; their samples will show as a gap"
              .formatted(folder, frame.end() - offset));
    }
    return frame == null ? null : new Entry(frame.bytes(), frame.end());
  }

  synchronized long delivered() {
    return delivered;
  }

  /** Kafka has everything before this offset. */
  synchronized void confirm(long offset) throws IOException {
    if (!closed && offset > delivered) {
      delivered = offset;
      segments.deleteBefore(offset);
      SpoolFraming.replace(deliveredFile, ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
    }
  }

  private boolean hasBookmarks() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.anyMatch(file -> file.toString().endsWith(BookmarkFile.SUFFIX));
    }
  }

  /** Leaves only what Kafka has not confirmed. */
  @Override
  public synchronized void close() {
    closed = true;
    try (deliveredFile) {
      segments.close();
      segments.deleteBefore(isEmpty() ? segments.end() : delivered);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

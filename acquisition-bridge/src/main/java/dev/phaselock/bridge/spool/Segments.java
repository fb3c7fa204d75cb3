package dev.phaselock.bridge.spool;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A log of frames in files that are named for the offset at which they start. Each process writes
 * files of its own, so a frame that a crash tore is never written after. Not thread-safe.
 */
final class Segments implements AutoCloseable {
  private static final String SUFFIX = ".blocks";

  /** {@code bytes} is null where the rest of a file was unreadable; {@code end} is past either. */
  record Frame(byte @Nullable [] bytes, long end) {}

  private final Path folder;
  private final long segmentBytes;
  private final NavigableMap<Long, Long> endByStart = new TreeMap<>();
  private @Nullable RandomAccessFile writer;
  private @Nullable RandomAccessFile reader;
  private long readerStart;
  private long end;

  Segments(Path folder, long segmentBytes, long leastEnd) throws IOException {
    this.folder = folder;
    this.segmentBytes = segmentBytes;
    end = leastEnd;
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        String name = String.valueOf(file.getFileName());
        if (name.matches("\\d{18}\\" + SUFFIX)) {
          SpoolFraming.open(file).close();
          long start = Long.parseLong(name.substring(0, name.length() - SUFFIX.length()));
          endByStart.put(start, start + Files.size(file));
          end = Math.max(end, start + Files.size(file));
        }
      }
    }
  }

  long start() {
    return endByStart.isEmpty() ? end : endByStart.firstKey();
  }

  long end() {
    return end;
  }

  void append(byte[] bytes) throws IOException {
    if (writer == null || end - endByStart.lastKey() >= segmentBytes) {
      closeWriter();
      writer = SpoolFraming.open(path(end));
      endByStart.put(end, end + SpoolFraming.SIGNATURE_BYTES);
      end += SpoolFraming.SIGNATURE_BYTES;
    }
    // A write that failed half way is overwritten by the next.
    writer.seek(end - endByStart.lastKey());
    SpoolFraming.write(writer, bytes);
    end += SpoolFraming.OVERHEAD_BYTES + bytes.length;
    endByStart.put(endByStart.lastKey(), end);
  }

  /** The first frame at or after an offset, or null if there is none yet. */
  @Nullable Frame read(long offset) throws IOException {
    long from = Objects.requireNonNullElse(endByStart.floorKey(offset), offset);
    for (Map.Entry<Long, Long> segment : endByStart.tailMap(from, true).entrySet()) {
      long start = segment.getKey();
      long at = Math.max(offset, start + SpoolFraming.SIGNATURE_BYTES);
      if (at < segment.getValue()) {
        if (reader == null || readerStart != start) {
          closeReader();
          reader = SpoolFraming.open(path(start));
          readerStart = start;
        }
        byte[] bytes = SpoolFraming.read(reader, at - start);
        return new Frame(
            bytes,
            bytes == null ? segment.getValue() : at + SpoolFraming.OVERHEAD_BYTES + bytes.length);
      }
    }
    return null;
  }

  /** Deletes the files that end by this offset, except one that is still being filled. */
  void deleteBefore(long offset) throws IOException {
    while (!endByStart.isEmpty() && endByStart.firstEntry().getValue() <= offset) {
      long start = endByStart.firstKey();
      if (endByStart.size() == 1 && writer != null) {
        if (end - start < segmentBytes) {
          return;
        }
        closeWriter();
      }
      if (readerStart == start) {
        closeReader();
      }
      Files.deleteIfExists(path(start));
      endByStart.remove(start);
    }
  }

  private Path path(long start) {
    return folder.resolve(String.format(Locale.ROOT, "%018d%s", start, SUFFIX));
  }

  private void closeWriter() throws IOException {
    RandomAccessFile file = writer;
    writer = null;
    if (file != null) {
      file.close();
    }
  }

  private void closeReader() throws IOException {
    RandomAccessFile file = reader;
    reader = null;
    if (file != null) {
      file.close();
    }
  }

  @Override
  public void close() throws IOException {
    closeWriter();
    closeReader();
  }
}

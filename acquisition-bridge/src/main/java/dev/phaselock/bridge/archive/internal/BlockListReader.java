package dev.phaselock.bridge.archive.internal;

import dev.phaselock.bridge.InputException;
import dev.phaselock.schemas.Block;
import dev.phaselock.schemas.Limits;
import dev.phaselock.schemas.Marker;
import dev.phaselock.schemas.Notice;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what {@link BlockListWriter} wrote. */
public final class BlockListReader implements Closeable {
  /**
   * A block without its samples.
   *
   * @param stored how many of its samples, counted from its end, are in the part
   */
  public record Entry(
      Block.Header header,
      long firstSample,
      int count,
      int stored,
      long timeUs,
      List<Marker> markers,
      List<Notice> notices,
      boolean endOfRecording) {}

  private final Path file;
  private final boolean growing;
  private final BufferedReader in;
  private Block.@Nullable Header header;
  private long lineNumber;

  /** A list that is {@code growing} may end within a line. */
  public BlockListReader(Path file, boolean growing) throws IOException {
    this.file = file;
    this.growing = growing;
    in = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1);
  }

  /** Whether the list's last block ends its recording. */
  public static boolean endsRecording(Path file) throws IOException {
    try (RandomAccessFile list = new RandomAccessFile(file.toFile(), "r")) {
      byte[] tail = new byte[(int) Math.min(list.length(), 8)];
      list.seek(list.length() - tail.length);
      list.readFully(tail);
      return new String(tail, StandardCharsets.ISO_8859_1).stripTrailing().endsWith("\tend");
    }
  }

  /** Returns null after the last. */
  public @Nullable Entry next() throws IOException {
    List<Marker> markers = new ArrayList<>();
    List<Notice> notices = new ArrayList<>();
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] fields = line.split("\t", -1);
      try {
        if (++lineNumber == 1) {
          checkVersion(fields);
          continue;
        }
        switch (fields[0]) {
          case "header" -> header = header(fields);
          case "marker" ->
              markers.add(new Marker(index(fields[1]), index(fields[2]), text(fields[3])));
          case "notice" -> notices.add(notice(fields));
          case "block" -> {
            return entry(fields, markers, notices);
          }
          default -> throw new IllegalArgumentException();
        }
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        if (growing && !line.matches("block.*\t(more|end)") && in.readLine() == null) {
          return null;
        }
        throw new InputException(
            file + ":" + lineNumber + ": this line is damaged; restore the file from a copy", e);
      }
    }
    return null;
  }

  private void checkVersion(String[] fields) {
    require(fields[0].equals(BlockListWriter.MAGIC));
    int version = Integer.parseInt(fields[1]);
    if (version != BlockListWriter.VERSION) {
      throw new InputException(
          "%s: the archive has format %d, and this Phaselock reads format %d; upgrade it"
              .formatted(file, version, BlockListWriter.VERSION));
    }
  }

  private static Block.Header header(String[] fields) {
    double rateHz = Double.parseDouble(fields[4]);
    List<String> channels = Arrays.stream(fields).skip(5).map(BlockListReader::text).toList();
    require(Limits.allowsRate(rateHz));
    require(!channels.isEmpty() && channels.size() <= Limits.MAX_CHANNELS);
    require(!fields[1].isEmpty() && !fields[2].isEmpty());
    return new Block.Header(text(fields[1]), text(fields[2]), text(fields[3]), rateHz, channels);
  }

  private static Notice notice(String[] fields) {
    return new Notice(
        text(fields[1]),
        Long.parseLong(fields[2]),
        Long.parseLong(fields[3]),
        text(fields[4]),
        text(fields[5]));
  }

  private Entry entry(String[] fields, List<Marker> markers, List<Notice> notices) {
    if (header == null) {
      throw new IllegalArgumentException();
    }
    long first = index(fields[1]);
    int count = Integer.parseInt(fields[2]);
    int stored = Integer.parseInt(fields[3]);
    boolean end = fields[5].equals("end");
    require(first >= 0 && stored >= 0 && stored <= count && (end || fields[5].equals("more")));
    require((long) count * header.channels().size() * Float.BYTES <= Limits.MAX_BLOCK_BYTES);
    return new Entry(
        header, first, count, stored, Long.parseLong(fields[4]), markers, notices, end);
  }

  private static long index(String field) {
    long index = Long.parseLong(field);
    require(index >= -Limits.MAX_SAMPLE_INDEX && index <= Limits.MAX_SAMPLE_INDEX);
    return index;
  }

  private static String text(String field) {
    return URLDecoder.decode(field, StandardCharsets.UTF_8);
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException();
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

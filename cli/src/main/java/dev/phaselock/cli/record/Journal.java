package dev.phaselock.cli.record;

import dev.phaselock.bridge.internal.AtomicFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A write-ahead log, which adds to many files and changes the saved state as one step. A commit is
 * forced to disk here before any file sees it, and is done again at the next start. So no kill or
 * power cut leaves bytes in a file that would have to be taken back, and a commit costs one fsync.
 *
 * <p>After a failure it can only be closed.
 */
final class Journal implements Closeable {
  /** Holds the journal and the saved state. BIDS passes over it. */
  static final String FOLDER = ".phaselock";

  private static final long SETTLE_BYTES = 1L << 30;
  private static final long SETTLE_NS = TimeUnit.MINUTES.toNanos(1);

  /** What a file and its folders may take beyond their bytes. */
  private static final long FILE_OVERHEAD_BYTES = 16 << 10;

  private static final long SAVED_STATE = -1;

  /** Bytes for a place in a file, or, at {@link #SAVED_STATE}, for all of it. */
  private record Change(String path, long offset, byte[] bytes) {}

  private final Path root;
  private final LongSupplier freeBytes;
  private final FileChannel channel;
  private final List<Appender> pending = new ArrayList<>();
  private final Map<String, byte[]> pendingState = new HashMap<>();
  private final Map<String, byte[]> committedState = new HashMap<>();
  private final Set<Path> unforced = new HashSet<>();
  private final Set<String> damaged = new LinkedHashSet<>();
  private long appenders;
  private long pendingBytes;
  private long settledNs;

  /** Completes whatever an earlier process had committed. */
  Journal(Path root, LongSupplier freeBytes) throws IOException {
    this.root = root;
    this.freeBytes = freeBytes;
    Path file = Files.createDirectories(root.resolve(FOLDER)).resolve("journal");
    channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      unforced.add(file);
      BufferedInputStream in = new BufferedInputStream(Channels.newInputStream(channel));
      for (List<Change> commit = read(in); commit != null; commit = read(in)) {
        apply(commit);
      }
      settle();
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  /** A file's end. Bytes reach the file at the next commit, and the first ones create it. */
  final class Appender extends OutputStream {
    private final String path;
    private final long rank = appenders++;
    private long size;
    private @Nullable ByteArrayOutputStream held;

    private Appender(String path) {
      this.path = path;
      size = root.resolve(path).toFile().length();
    }

    /** With the bytes that are not yet committed. */
    long size() {
      return size;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      if (length > 0) {
        if (held == null) {
          held = new ByteArrayOutputStream(length);
          pending.add(this);
        }
        held.write(bytes, from, length);
        size += length;
        pendingBytes += length;
      }
    }

    private Change take() {
      byte[] bytes = held == null ? new byte[0] : held.toByteArray();
      held = null;
      return new Change(path, size - bytes.length, bytes);
    }
  }

  /** A file may have only one. A commit adds to the files in the order of these calls. */
  Appender append(String path) {
    return new Appender(path);
  }

  /** Counts only what has been committed. */
  boolean exists(String path) {
    return Files.exists(root.resolve(path));
  }

  void putState(String name, byte[] value) {
    pendingState.put(FOLDER + "/" + name, value);
    pendingBytes += value.length;
  }

  Optional<byte[]> state(String name) throws IOException {
    String path = FOLDER + "/" + name;
    byte[] recent = pendingState.getOrDefault(path, committedState.get(path));
    if (recent != null) {
      return Optional.of(recent);
    }
    return exists(path) ? Optional.of(Files.readAllBytes(root.resolve(path))) : Optional.empty();
  }

  long pendingBytes() {
    return pendingBytes;
  }

  /** The files that were found removed or cut since the last call, and so were not added to. */
  List<String> takeDamaged() {
    List<String> paths = List.copyOf(damaged);
    damaged.clear();
    return paths;
  }

  void commit() throws IOException {
    if (pendingBytes > 0) {
      requireRoom();
      List<Change> commit = new ArrayList<>();
      pending.sort(Comparator.comparingLong(file -> file.rank));
      pending.forEach(file -> commit.add(file.take()));
      pendingState.forEach((path, value) -> commit.add(new Change(path, SAVED_STATE, value)));
      pending.clear();
      pendingState.clear();
      pendingBytes = 0;
      write(commit);
      apply(commit);
    }
    long size = channel.size();
    if (size > SETTLE_BYTES || (size > 0 && System.nanoTime() - settledNs > SETTLE_NS)) {
      settle();
    }
  }

  /** Stopping ahead of a full disk leaves every file whole, so that any of them may be moved. */
  private void requireRoom() throws IOException {
    if (freeBytes.getAsLong() < neededBytes()) {
      settle();
      if (freeBytes.getAsLong() < neededBytes()) {
        throw new IOException("the disk is full");
      }
    }
  }

  private long neededBytes() {
    return 2 * pendingBytes
        + FILE_OVERHEAD_BYTES * (pending.size() + pendingState.size() + committedState.size());
  }

  /** Forces the files to disk, and empties the journal. */
  void settle() throws IOException {
    for (Map.Entry<String, byte[]> state : committedState.entrySet()) {
      Path file = root.resolve(state.getKey());
      Files.createDirectories(file.resolveSibling(""));
      AtomicFile.write(file, partial -> Files.write(partial, state.getValue()));
      unforced.add(file);
    }
    Set<Path> folders = new HashSet<>();
    for (Path file : unforced) {
      try (FileChannel open = FileChannel.open(file, StandardOpenOption.WRITE)) {
        open.force(false);
      } catch (NoSuchFileException moved) {
        continue;
      }
      for (Path up = file.getParent(); up != null && up.startsWith(root); up = up.getParent()) {
        folders.add(up);
      }
    }
    folders.forEach(Journal::forceFolder);
    channel.truncate(0);
    channel.force(true);
    committedState.clear();
    unforced.clear();
    settledNs = System.nanoTime();
  }

  private static void forceFolder(Path folder) {
    try (FileChannel open = FileChannel.open(folder, StandardOpenOption.READ)) {
      open.force(true);
    } catch (IOException unsupported) {
      // Windows opens no folder.
    }
  }

  private void write(List<Change> commit) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out =
        new DataOutputStream(
            new CheckedOutputStream(
                new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 18), checksum));
    out.writeInt(commit.size());
    for (Change change : commit) {
      out.writeUTF(change.path());
      out.writeLong(change.offset());
      out.writeInt(change.bytes().length);
      out.write(change.bytes());
    }
    out.writeInt((int) checksum.getValue());
    out.flush();
    channel.force(false);
  }

  /** Null at the end, and for a commit that was cut short, of which no file has seen anything. */
  private static @Nullable List<Change> read(BufferedInputStream journal) throws IOException {
    CRC32C checksum = new CRC32C();
    DataInputStream in = new DataInputStream(new CheckedInputStream(journal, checksum));
    try {
      List<Change> commit = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        String path = in.readUTF();
        if (path.isEmpty()) {
          return null;
        }
        commit.add(new Change(path, in.readLong(), in.readNBytes(Math.max(0, in.readInt()))));
      }
      return (int) checksum.getValue() == in.readInt() ? commit : null;
    } catch (EOFException | UTFDataFormatException cutShort) {
      return null;
    }
  }

  private void apply(List<Change> commit) throws IOException {
    for (Change change : commit) {
      Path file = root.resolve(change.path());
      if (!file.toAbsolutePath().normalize().startsWith(root.toAbsolutePath().normalize())) {
        throw new IOException("its journal names a file outside it");
      }
      if (change.offset() == SAVED_STATE) {
        committedState.put(change.path(), change.bytes());
      } else if (file.toFile().length() < change.offset()) {
        damaged.add(change.path());
      } else {
        add(file, change);
      }
    }
  }

  private void add(Path file, Change change) throws IOException {
    if (change.offset() == 0) {
      Files.createDirectories(file.resolveSibling(""));
    }
    try (FileChannel open =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      ByteBuffer bytes = ByteBuffer.wrap(change.bytes());
      while (bytes.hasRemaining()) {
        open.write(bytes, change.offset() + bytes.position());
      }
    }
    unforced.add(file);
  }

  /** Drops what is not committed. */
  @Override
  public void close() throws IOException {
    channel.close();
  }
}

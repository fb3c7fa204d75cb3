package dev.phaselock.cli.broker;

import dev.phaselock.bridge.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a second process out of a folder. The system frees it however its holder ends. */
public final class FolderLock implements AutoCloseable {
  private static final String NAME = "phaselock.lock";

  /** Closing any channel to a file frees all of this process's locks on it, so none is opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Creates the folder if need be. {@code flag} is the one by which the user chose it. */
  public static FolderLock take(Path folder, String flag) {
    try {
      Path real = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
      FolderLock lock = HELD.contains(real.toRealPath()) ? null : lock(real.toRealPath());
      if (lock == null) {
        throw new InputException(
            "%s is in use by another Phaselock; stop that one, or choose another folder with %s"
                .formatted(folder, flag));
      }
      return lock;
    } catch (IOException e) {
      throw new InputException(
          "%s: no folder can be written there (%s); choose another with %s"
              .formatted(folder, e, flag),
          e);
    }
  }

  private static @Nullable FolderLock lock(Path folder) throws IOException {
    FileChannel channel =
        FileChannel.open(folder.resolve(NAME), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (isTaken(channel)) {
      channel.close();
      return null;
    }
    HELD.add(folder);
    return new FolderLock(folder, channel);
  }

  /** Some network file systems have no locks, and must still be usable. */
  private static boolean isTaken(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (IOException unsupported) {
      return false;
    }
  }

  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(folder.resolve(NAME));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(folder);
    }
  }
}

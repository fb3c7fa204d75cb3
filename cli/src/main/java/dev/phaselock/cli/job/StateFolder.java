package dev.phaselock.cli.job;

import dev.phaselock.bridge.InputException;
import dev.phaselock.cli.broker.FolderLock;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * The folder of {@code --state}: Flink's checkpoints and savepoints, which carry their own version.
 * Only what lies under the names below is ever deleted.
 */
final class StateFolder implements AutoCloseable {
  /** The latest may turn out to be damaged, or to count aborted results as written. */
  static final int KEPT = 3;

  private static final String METADATA = "_metadata";
  private static final String JOB_ID = "[0-9a-f]".repeat(32);

  /** A checkpoint or savepoint. Their numbers count on from one job to the next. */
  record Snapshot(Path folder, long number) {}

  private final Path root;
  private final boolean temporary;
  private final FolderLock lock;
  private final Consumer<String> say;

  /** Without a folder, the state ends with the job. */
  StateFolder(@Nullable Path folder, Consumer<String> say) throws IOException {
    this.say = say;
    temporary = folder == null;
    root = folder == null ? Files.createTempDirectory("phaselock-state-") : folder;
    lock = FolderLock.take(root, "--state");
    delete(scratch());
    Files.createDirectories(scratch());
  }

  boolean isTemporary() {
    return temporary;
  }

  Path checkpoints() {
    return root.resolve("checkpoints");
  }

  Path savepoints() {
    return root.resolve("savepoints");
  }

  /** For Flink's working files, which a killed job leaves and a cleaner of /tmp would remove. */
  Path scratch() {
    return root.resolve("flink-scratch");
  }

  /** Drops the state. The mark lasts until there is state again, so a crash cannot undo this. */
  void reset() throws IOException {
    Files.writeString(resetMark(), "");
    for (Path folder : candidates()) {
      delete(folder);
    }
  }

  boolean wasReset() {
    return Files.exists(resetMark());
  }

  /** Removes all but the latest few snapshots, and returns the latest. No job may be running. */
  Optional<Snapshot> tidy() throws IOException {
    List<Snapshot> snapshots = new ArrayList<>();
    List<Path> damaged = new ArrayList<>();
    for (Path folder : candidates()) {
      if (Files.exists(folder.resolve(METADATA))) {
        read(folder).ifPresentOrElse(snapshots::add, () -> damaged.add(folder));
      } else {
        delete(folder);
      }
    }
    if (snapshots.isEmpty() && !damaged.isEmpty()) {
      throw new InputException(
          damaged.get(0)
              + " is damaged or of a later version, and there is no other state; go on without it with --reset-state, or start over in another folder");
    }
    damaged.forEach(folder -> say.accept("warning: " + folder + " is damaged, and is not used."));
    snapshots.sort(Comparator.comparingLong(Snapshot::number).reversed());
    for (Snapshot old : snapshots.subList(Math.min(KEPT, snapshots.size()), snapshots.size())) {
      delete(old.folder());
    }
    if (snapshots.size() >= KEPT) {
      Files.deleteIfExists(resetMark());
    }
    for (Path job : children(checkpoints(), JOB_ID)) {
      if (children(job, "chk-*").isEmpty()) {
        delete(job);
      }
    }
    return snapshots.stream().findFirst();
  }

  void discard(Snapshot snapshot) throws IOException {
    delete(snapshot.folder());
  }

  private Path resetMark() {
    return root.resolve("state-was-reset");
  }

  private List<Path> candidates() throws IOException {
    List<Path> folders = children(savepoints(), "savepoint-*");
    for (Path job : children(checkpoints(), JOB_ID)) {
      folders.addAll(children(job, "chk-*"));
    }
    return folders;
  }

  private static Optional<Snapshot> read(Path folder) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(folder.resolve(METADATA))))) {
      long number =
          Checkpoints.loadCheckpointMetadata(in, StateFolder.class.getClassLoader(), uri(folder))
              .getCheckpointId();
      return Optional.of(new Snapshot(folder, number));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** Flink takes the text after the scheme as it stands, so nothing in it may be escaped. */
  static String uri(Path path) {
    return "file://" + path.toAbsolutePath().normalize().toUri().getPath();
  }

  private static List<Path> children(Path folder, String glob) throws IOException {
    List<Path> found = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
        entries.forEach(found::add);
      }
    }
    return found;
  }

  private static void delete(Path folder) throws IOException {
    FileUtils.deleteFileOrDirectory(folder.toFile());
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      delete(scratch());
    }
    if (temporary) {
      delete(root);
    }
  }
}

package dev.phaselock.jobs.output;

import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Where everything lies in a folder of results. */
public record ResultFolder(String root, Format format) implements Serializable {
  /** An empty file beside results that the folder's manifest does not speak for. */
  static final String OUTDATED = ".outdated";

  public Path path() {
    return Path.of(root);
  }

  /** The folder of one recording's or group's files. */
  public Path of(Result.Owner owner) {
    return owner.isGroup()
        ? path().resolve(FolderNames.GROUPS).resolve(FolderNames.of(owner.name()))
        : path().resolve(FolderNames.of(owner.name())).resolve(FolderNames.of(owner.recording()));
  }

  /** Whether the owner has results here, in any format. */
  public boolean holds(Result.Owner owner) {
    return holdsResults(of(owner));
  }

  /**
   * Whether the owner's results are whole and not outdated, in this format: {@code events} is
   * always put in place last.
   */
  public boolean isComplete(Result.Owner owner) {
    return Files.exists(of(owner).resolve(format.fileName(Topic.EVENTS))) && !isOutdated(of(owner));
  }

  /** Marks the owner's results, if it has any, until new ones replace them. */
  public void outdate(Result.Owner owner) throws IOException {
    outdate(of(owner));
  }

  /** The same for everyone's. */
  public void outdateAll() throws IOException {
    for (Path folder : ownersFolders().toList()) {
      outdate(folder);
    }
  }

  /** The folders whose results are still marked. */
  public List<Path> outdated() {
    return ownersFolders().filter(ResultFolder::isOutdated).sorted().toList();
  }

  /** The folders of all recordings and groups that are not marked, in order. */
  public List<Path> current() {
    return ownersFolders()
        .filter(folder -> !Files.exists(folder.resolve(OUTDATED)))
        .sorted()
        .toList();
  }

  /** Removes what an unfinished run has left. */
  public void removeUnfinished() throws IOException {
    if (Files.exists(unfinished())) {
      try (Stream<Path> paths = Files.walk(unfinished())) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  /** Holds files until they are whole. */
  Path unfinished() {
    return path().resolve(".unfinished");
  }

  private Stream<Path> ownersFolders() {
    return subfolders(path()).flatMap(ResultFolder::subfolders);
  }

  /** None for a folder that cannot be read, such as a volume's lost+found. */
  private static Stream<Path> subfolders(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(Files::isDirectory).toList().stream();
    } catch (IOException unreadable) {
      return Stream.empty();
    }
  }

  private static boolean holdsResults(Path folder) {
    return Files.isDirectory(folder) && resultFiles(folder).anyMatch(Files::exists);
  }

  private static void outdate(Path folder) throws IOException {
    if (holdsResults(folder)) {
      Files.write(folder.resolve(OUTDATED), new byte[0]);
    }
  }

  private static boolean isOutdated(Path folder) {
    return Files.exists(folder.resolve(OUTDATED)) && holdsResults(folder);
  }

  /** Every name that a result may have in this folder, with the events first. */
  static Stream<Path> resultFiles(Path folder) {
    return ResultTypes.files().stream()
        .sorted(Comparator.comparing(type -> !type.equals(ResultTypes.EVENTS)))
        .flatMap(
            type ->
                Stream.of(Format.values()).map(format -> folder.resolve(format.fileName(type))));
  }
}

package dev.phaselock.jobs.output;

import dev.phaselock.schemas.Topic;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Where everything lies in a folder of results. */
public record ResultFolder(String root, Format format) implements Serializable {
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
    Path folder = of(owner);
    return Files.isDirectory(folder) && resultFiles(folder).anyMatch(Files::exists);
  }

  /**
   * Whether the owner's results are whole, in this format: {@code events} is always put in place
   * last.
   */
  public boolean isComplete(Result.Owner owner) {
    return Files.exists(of(owner).resolve(format.fileName(Topic.EVENTS)));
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

  /** Every name that a result may have in this folder, with the events first. */
  static Stream<Path> resultFiles(Path folder) {
    return Topic.RESULTS.stream()
        .sorted(Comparator.comparing(topic -> topic != Topic.EVENTS))
        .flatMap(
            topic ->
                Stream.of(Format.values()).map(format -> folder.resolve(format.fileName(topic))));
  }
}

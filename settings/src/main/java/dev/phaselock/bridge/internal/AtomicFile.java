package dev.phaselock.bridge.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes a file so that its name never stands for a part of it. */
public final class AtomicFile {
  /** Writes the whole content to the path that it is given. */
  public interface Content {
    void writeTo(Path partial) throws IOException;
  }

  private AtomicFile() {}

  /**
   * Writes a hidden file beside the target, and then puts it in the target's place. A failure
   * leaves the target as it was.
   */
  public static void write(Path target, Content content) throws IOException {
    // The target's own name may already be as long as a name can be.
    String name =
        UUID.nameUUIDFromBytes(
                String.valueOf(target.getFileName()).getBytes(StandardCharsets.UTF_8))
            .toString();
    Path partial = target.resolveSibling("." + name + ".part");
    try {
      content.writeTo(partial);
      publish(partial, target);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Puts a whole file in the target's place. Both must be on one file system. */
  public static void publish(Path whole, Path target) throws IOException {
    Files.move(whole, target, StandardCopyOption.ATOMIC_MOVE);
  }
}

package dev.phaselock.cli.console;

import dev.phaselock.bridge.SettingsException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** {@code --overwrite}, as a picocli mixin. */
public final class Overwrite {
  @Option(names = "--overwrite", description = "Replace results that are already there.")
  private boolean allowed;

  public boolean isAllowed() {
    return allowed;
  }

  /** Refuses to replace the file unasked. */
  public void requireFree(Path file) {
    if (!allowed && Files.exists(file)) {
      throw new SettingsException(
          file
              + " is already there; choose another folder with -o, or replace it with --overwrite");
    }
  }
}

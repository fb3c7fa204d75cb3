package dev.phaselock.cli.console;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** {@code -o} for the commands that fill a folder, as a picocli mixin. */
public final class OutputFolder {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private Path path;

  public Path path() {
    return path;
  }
}

package dev.phaselock.cli.console;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** {@code -c} for the commands that have no default configuration, as a picocli mixin. */
public final class RequiredConfig {
  @Option(
      names = {"-c", "--config"},
      required = true,
      paramLabel = "CONFIG",
      description = "The YAML configuration.")
  private Path file;

  public Path file() {
    return file;
  }
}

package dev.phaselock.cli.broker;

import dev.phaselock.bridge.SettingsException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that bounds an embedded broker's folder, as a picocli mixin. */
public final class DiskFlags {
  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      description =
          "Keeps the broker's folder within this size, such as 20GB, by deleting its oldest records.")
  private @Nullable String size;

  /** The limit, with {@code say} for the warnings. */
  public DiskPolicy policy(Consumer<String> say) {
    if (size == null) {
      return new DiskPolicy(DiskPolicy.UNLIMITED, say);
    }
    long bytes = Sizes.parse(size);
    if (bytes < DiskPolicy.LEAST_BYTES) {
      throw new SettingsException(
          "--max-disk is '%s'; give at least %s with its unit, such as 500MB or 20GB"
              .formatted(size, Sizes.text(DiskPolicy.LEAST_BYTES)));
    }
    return new DiskPolicy(bytes, say);
  }
}
